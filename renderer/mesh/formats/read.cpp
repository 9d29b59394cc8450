#include <fmt/format.h>

#include <algorithm>

#include "mesh/formats/readers.h"
#include "mesh/formats/scanner.h"
#include "system/files.h"
#include "system/text.h"

namespace beltrace {
namespace {

using Reader = Soup (*)(std::string_view, Reading&);

Reader reader_by_name(const fs::path& path) {
  static const std::map<std::string, Reader> by_extension{
      {"obj", read_obj},   {"ply", read_ply},   {"stl", read_stl},    {"gltf", read_gltf},  {"glb", read_gltf},
      {"off", read_oogl},  {"mesh", read_oogl}, {"3mesh", read_oogl}, {"4mesh", read_oogl}, {"meshc", read_oogl},
      {"quad", read_oogl}, {"skel", read_oogl}, {"vect", read_oogl},  {"list", read_oogl},  {"oogl", read_oogl},
      {"3off", read_oogl}, {"4off", read_oogl}, {"dot", read_oogl},   {"line", read_oogl},  {"frm", read_oogl},
      {"lst", read_oogl}};
  const auto found = by_extension.find(extension_of(path));
  return found != by_extension.end() ? found->second : nullptr;
}

Reader reader_by_start(std::string_view bytes, Reading& reading) {
  if (bytes.starts_with("glTF")) return read_gltf;
  const std::string_view first = Scanner(bytes, reading).word();
  if (first == "ply") return read_ply;
  if (first == "solid") return read_stl;
  return first.ends_with("OFF") || starts_oogl(first) ? read_oogl : nullptr;
}

/// The start is asked first where the extension is one that other programs use too.
Reader reader_for(const fs::path& path, std::string_view bytes, Reading& reading) {
  const Reader named = reader_by_name(path);
  if (named != nullptr && (named != read_oogl || extension_of(path) == "off")) return named;
  if (const Reader found = reader_by_start(bytes, reading)) return found;
  if (named != nullptr) return named;
  throw Unsupported("it is of no known mesh format; use OBJ, PLY, STL, glTF, OFF or another of Geomview's");
}

}  // namespace

Reading::Reading(const fs::path& path, Model& model, bool in_four_dimensions)
    : path_(anchored(path)), model_(model), in_four_dimensions_(in_four_dimensions) {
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

Model parse_model(std::string_view bytes, const fs::path& path, double crease, ModelForm form) {
  Model model;
  Reading reading(path, model, form == ModelForm::soup_in_four_dimensions);
  try {
    Soup soup = reader_for(path, bytes, reading)(bytes, reading);
    soup.each_used([&](uint32_t i) {
      if (!(length(soup.point(i)) < 1e15)) throw InputError("a vertex is not finite");
    });
    if (soup.has_gaps()) reading.warn("some of its vertices are NaN, and the faces that touch them are left out");
    const bool needs_soup = form != ModelForm::pieces || !model.later_poses.empty();
    if (!soup.line_corners.empty() || (needs_soup && !soup.corners.empty())) {
      model.soup = std::move(soup);
      return model;
    }
    model.pieces = assemble(soup, crease);
    if (model.pieces.empty() && soup.has_gaps()) throw InputError("every face has a vertex that is not finite");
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

Model import_model(const fs::path& path, double crease, ModelForm form) {
  return parse_model(read_file(path), path, crease, form);
}

bool is_mesh_file(const fs::path& path) {
  std::error_code error;
  const std::string extension = extension_of(path);
  if (extension == "yaml" || extension == "yml" || extension == "json" || !fs::is_regular_file(path, error))
    return false;
  if (reader_by_name(path) != nullptr) return true;
  const std::string bytes = read_file(path);
  Model model;
  Reading reading(path, model);
  Scanner scanner(bytes, reading);
  while (scanner.accept('{')) continue;
  return reader_by_start(scanner.rest(), reading) != nullptr;
}

}  // namespace beltrace
