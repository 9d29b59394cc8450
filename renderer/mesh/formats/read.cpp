#include <fmt/format.h>

#include <algorithm>

#include "mesh/formats/readers.h"
#include "mesh/formats/scanner.h"
#include "system/paths.h"
#include "system/text.h"

namespace beltrace {
namespace {

using Reader = Soup (*)(std::string_view, Reading&);

Reader reader_for(const fs::path& path, std::string_view bytes, Reading& reading) {
  static const std::map<std::string, Reader> by_extension{{"obj", read_obj},   {"ply", read_ply},
                                                          {"stl", read_stl},   {"off", read_off},
                                                          {"gltf", read_gltf}, {"glb", read_gltf}};
  if (const auto found = by_extension.find(extension_of(path)); found != by_extension.end()) return found->second;
  if (bytes.starts_with("glTF")) return read_gltf;
  const std::string_view first = Scanner(bytes, reading).word();
  if (first == "ply") return read_ply;
  if (first == "solid") return read_stl;
  if (first.ends_with("OFF")) return read_off;
  throw Unsupported("it is of no known mesh format; use OBJ, PLY, STL, OFF or glTF");
}

}  // namespace

Reading::Reading(const fs::path& path, Model& model) : path_(anchored(path)), model_(model) {
  model.files.insert(path_);
}

void Reading::warn(const std::string& message) {
  constexpr size_t most = 20;
  std::string line = model_.warnings.size() < most ? message : "there are more warnings";
  line = path_.filename().string() + ": " + line;
  if (std::ranges::count(model_.warnings, line) == 0) model_.warnings.push_back(std::move(line));
}

std::optional<fs::path> Reading::find(const std::string& name, const fs::path& from) {
  auto found = find_named(name, (from.empty() ? path_ : from).parent_path());
  if (!found && !from.empty()) found = find_named(name, path_.parent_path());
  if (found) model_.files.insert(*found);
  return found;
}

std::optional<TextureMap> Reading::texture(const std::string& name, const fs::path& from) {
  if (const auto found = find(name, from)) return TextureMap{{*found}};
  warn(fmt::format("the texture {} is not a file beside the mesh, so it is left out", quote(name)));
  return std::nullopt;
}

Model parse_model(std::string_view bytes, const fs::path& path, double crease) {
  Model model;
  Reading reading(path, model);
  try {
    const Soup soup = reader_for(path, bytes, reading)(bytes, reading);
    model.pieces = assemble(soup, crease);
    if (model.pieces.empty() && soup.positions.empty()) throw InputError("it has no faces");
    if (model.pieces.empty())
      throw Unsupported("it has no faces, only points or lines; make a surface of them first");
  } catch (const Unsupported& error) {
    throw InputError(fmt::format("cannot read {} as a mesh: {}", path.string(), error.what()));
  } catch (const InputError& error) {
    throw InputError(fmt::format("cannot read {} as a mesh ({}); export it again", path.string(), error.what()));
  }
  return model;
}

Model import_model(const fs::path& path, double crease) { return parse_model(read_file(path), path, crease); }

}  // namespace beltrace
