#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "beltrace/error.h"
#include "mesh/formats/write.h"
#include "system/bytes.h"
#include "system/text.h"

namespace beltrace {
namespace {

using Json = nlohmann::json;

Json list_of(const Vec& v) { return {v.x, v.y, v.z}; }

std::string escaped(std::string_view name) {
  std::string uri;
  for (const char c : name) {
    const bool plain = is_ascii_letter(c) || is_digit(c) || c == '.' || c == '-' || c == '_';
    uri += plain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<uint8_t>(c));
  }
  return uri;
}

class GltfWriter {
 public:
  void add(const NamedSoup& named) {
    Json primitives;
    Vec origin;
    for (const Piece& piece : assemble(named.soup, 0)) {
      primitives.push_back(primitive(piece));
      origin = piece.shape.mesh->origin;
    }
    if (primitives.empty()) return;
    const size_t mesh = append("meshes", {{"name", named.name}, {"primitives", primitives}});
    Json node{{"name", named.name}, {"mesh", mesh}};
    if (length(origin) > 0) node["translation"] = list_of(origin);
    document_["scenes"][0]["nodes"].push_back(append("nodes", node));
  }

  /// `uri` is that of the data, or empty in a GLB.
  std::string text(const std::string& uri) {
    document_["buffers"][0]["byteLength"] = data.size();
    if (!uri.empty()) document_["buffers"][0]["uri"] = uri;
    if (!extensions_.empty()) document_["extensionsUsed"] = extensions_;
    return document_.dump(uri.empty() ? -1 : 1, ' ', false, Json::error_handler_t::replace);
  }

  std::string data;

 private:
  size_t append(const char* list, Json item) {
    document_[list].push_back(std::move(item));
    return document_[list].size() - 1;
  }

  /// Of floats, or of indices if the type is SCALAR.
  template <class Item>
  size_t accessor(const std::vector<Item>& items, std::string_view type) {
    const bool indices = type == "SCALAR";
    const size_t size = items.size() * sizeof(Item);
    const size_t view = append(
        "bufferViews",
        {{"buffer", 0}, {"byteOffset", data.size()}, {"byteLength", size}, {"target", indices ? 34963 : 34962}});
    data.append(reinterpret_cast<const char*>(items.data()), size);
    return append("accessors", {{"bufferView", view},
                                {"componentType", indices ? 5125 : 5126},
                                {"count", items.size() * (indices ? 3 : 1)},
                                {"type", type}});
  }

  Json primitive(const Piece& piece) {
    const Mesh& mesh = *piece.shape.mesh;
    Json attributes{{"POSITION", accessor(mesh.positions, "VEC3")}};
    document_["accessors"].back()["min"] = list_of(piece.shape.bounds.low);
    document_["accessors"].back()["max"] = list_of(piece.shape.bounds.high);
    attributes["NORMAL"] = accessor(mesh.normals, "VEC3");
    if (!mesh.tints.empty()) attributes["COLOR_0"] = accessor(mesh.tints, "VEC4");
    return {
        {"attributes", attributes}, {"indices", accessor(mesh.triangles, "SCALAR")}, {"material", material(piece)}};
  }

  size_t material(const Piece& piece) {
    const Look look = piece.look.value_or(Look());
    Json json{{"doubleSided", !look.one_sided}};
    json["pbrMetallicRoughness"] = {{"baseColorFactor", {look.color.x, look.color.y, look.color.z, look.opacity}},
                                    {"metallicFactor", look.metallic},
                                    {"roughnessFactor", look.roughness}};
    const auto extend = [&](const std::string& name, const Json& values) {
      json["extensions"][*extensions_.insert("KHR_materials_" + name).first].update(values);
    };
    const double strength = max(largest(look.glow), 1);
    if (largest(look.glow) > 0) json["emissiveFactor"] = list_of(min(look.glow / strength, splat(1.0)));
    if (strength > 1) extend("emissive_strength", {{"emissiveStrength", strength}});
    if (look.opacity < 1 || piece.has_alpha) json["alphaMode"] = "BLEND";
    if (look.ior != Look().ior) extend("ior", {{"ior", look.ior}});
    if (look.kind == Look::Kind::matte) extend("specular", {{"specularFactor", 0}});
    if (look.kind == Look::Kind::unlit) extend("unlit", Json::object());
    if (look.kind == Look::Kind::glass || look.kind == Look::Kind::pane)
      extend("transmission", {{"transmissionFactor", 1}});
    if (look.kind == Look::Kind::glass)
      extend("volume",
             {{"thicknessFactor", max(smallest(piece.shape.bounds.high - piece.shape.bounds.low), 1e-6)}});
    if (look.kind == Look::Kind::glass && largest(look.absorption) > 0) {
      const double distance = 1 / largest(look.absorption);
      const auto [r, g, b] = look.absorption * -distance;
      extend("volume",
             {{"attenuationColor", {std::exp(r), std::exp(g), std::exp(b)}}, {"attenuationDistance", distance}});
    }
    const auto [entry, added] = materials_.try_emplace(json.dump());
    if (added) entry->second = append("materials", json);
    return entry->second;
  }

  Json document_{{"asset", {{"version", "2.0"}, {"generator", "beltrace"}}}, {"scene", 0}};
  std::set<std::string> extensions_;
  std::map<std::string, size_t> materials_;
};

}  // namespace

void write_gltf(const fs::path& path, std::span<const NamedSoup> objects) {
  GltfWriter writer;
  for (const NamedSoup& named : objects) writer.add(named);
  if (extension_of(path) == "gltf") {
    const fs::path data = fs::path(path).replace_extension(".bin");
    write_file(data, writer.data);
    return write_file(path, writer.text(escaped(data.filename().string())));
  }
  std::string text = writer.text("");
  text.append(-text.size() % 4, ' ');
  const size_t size = 28 + text.size() + writer.data.size();
  if (size > UINT32_MAX) throw InputError(path.string() + " would be over GLB's 4 GiB; end the name in .gltf");
  std::string bytes = "glTF";
  for (const size_t number : {size_t{2}, size, text.size()}) append_number(bytes, static_cast<uint32_t>(number));
  bytes += "JSON" + text;
  append_number(bytes, static_cast<uint32_t>(writer.data.size()));
  write_file(path, bytes.append("BIN", 4) + writer.data);
}

}  // namespace beltrace
