// tinygltf reads the document. It is not given the buffers and images: it reads past the ends of their views, takes
// + in a name for a space, and refuses a .bin with padding.
#include "mesh/formats/gltf_file.h"

#include <charconv>
#include <nlohmann/json.hpp>

#include "system/bytes.h"
#include "system/text.h"

namespace beltrace {
namespace {

using Json = nlohmann::json;

/// tinygltf recurses into `extras`.
constexpr int most_nesting = 100;

/// The chunks of JSON and of data.
std::pair<std::string_view, std::string_view> split_glb(std::string_view bytes) {
  if (number_at<uint32_t>(bytes, 4) != 2) throw Unsupported("it is glTF 1; export it as glTF 2");
  std::map<std::string_view, std::string_view> chunks;
  const size_t end = std::min<size_t>(number_at<uint32_t>(bytes, 8), bytes.size());
  for (size_t at = 12; at + 8 <= end;) {
    const size_t size = number_at<uint32_t>(bytes, at);
    if (size > bytes.size() - at - 8) throw InputError("it is cut short");
    chunks.try_emplace(bytes.substr(at + 4, 3), bytes.substr(at + 8, size));
    at += 8 + size;
  }
  return {chunks["JSO"], chunks["BIN"]};
}

std::string from_base64(std::string_view text) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::array<int, 256> value_of{};
  value_of.fill(-1);
  for (int i = 0; i < 64; ++i) value_of[static_cast<uint8_t>(digits[i])] = i;
  std::string bytes;
  unsigned held = 0;
  unsigned bits = 0;
  for (const unsigned char c : text) {
    if (c == '=' || c <= ' ') continue;
    if (value_of[c] < 0) throw InputError("a data: URI is not base64");
    held = held << 6U | static_cast<unsigned>(value_of[c]);
    if ((bits += 6) >= 8) bytes += static_cast<char>(held >> (bits -= 8));
  }
  return bytes;
}

std::string unescaped(std::string_view uri) {
  std::string text;
  for (size_t i = 0; i < uri.size(); ++i) {
    uint8_t byte = 0;
    const char* digits = uri.data() + i + 1;
    const bool escape =
        uri[i] == '%' && i + 2 < uri.size() && std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    text += escape ? static_cast<char>(byte) : uri[i];
    i += escape ? 2 : 0;
  }
  return text;
}

/// Null for any other kind of URI.
std::shared_ptr<const std::string> data_in(std::string_view uri) {
  if (!uri.starts_with("data:")) return nullptr;
  return std::make_shared<const std::string>(from_base64(unescaped(uri.substr(uri.find(',') + 1))));
}

/// Some programs do not escape their names, so one may be meant as it stands.
std::string name_in(const std::string& uri, Reading& reading) {
  const std::string name = unescaped(uri.substr(uri.starts_with("file://") ? 7 : 0));
  return reading.find(name) || !reading.find(uri) ? name : uri;
}

void check_support(const Json& document, Reading& reading) {
  static const std::set<std::string> supported{"EXT_texture_webp",       "KHR_materials_emissive_strength",
                                               "KHR_materials_ior",      "KHR_materials_pbrSpecularGlossiness",
                                               "KHR_materials_specular", "KHR_materials_transmission",
                                               "KHR_materials_unlit",    "KHR_materials_volume",
                                               "KHR_mesh_quantization",  "KHR_texture_transform"};
  if (!document.at("asset").at("version").get<std::string>().starts_with("2"))
    throw Unsupported("it is not glTF 2; export it as that");
  for (const std::string& name : document.value("extensionsRequired", std::vector<std::string>())) {
    if (name.find("draco") != std::string::npos)
      throw Unsupported("Draco compression (KHR_draco_mesh_compression) is not supported; export it without");
    if (name.find("meshopt") != std::string::npos)
      throw Unsupported(fmt::format("the compression {} is not supported; export it without", quote(name)));
  }
  for (const char* list : {"extensionsRequired", "extensionsUsed"}) {
    for (const std::string& name : document.value(list, std::vector<std::string>())) {
      if (!supported.contains(name))
        reading.warn(fmt::format("the extension {} is not supported, and is left out", quote(name)));
    }
  }
  if (!document.value("skins", Json()).empty())
    reading.warn("skins are not supported, so it is shown in its bind pose");
  if (!document.value("animations", Json()).empty())
    reading.warn("animations are not supported, so it stands still");
}

/// tinygltf passes over a value of the wrong type, even an index that is written as 1.0.
void check_types(Json& value, const std::string& place) {
  static const std::set<std::string> whole{
      "buffer",  "bufferView", "byteLength", "byteOffset", "byteStride", "componentType", "count",  "index",
      "indices", "material",   "mesh",       "mode",       "sampler",    "scene",         "source", "texCoord"};
  static const std::set<std::string> lists{"baseColorFactor", "children",   "emissiveFactor", "matrix",
                                           "nodes",           "primitives", "rotation",       "translation"};
  if (!value.is_structured()) return;
  for (const auto& entry : value.items()) {
    const std::string& key = entry.key();
    Json& member = entry.value();
    if (key == "extras" || key == "extensions" || member.is_null()) continue;
    const bool is_index = whole.contains(key) && !place.ends_with("sparse");
    if (is_index && member.is_number_float() && member >= 0 && member < 2e9 && member == member.get<int>())
      member = member.get<unsigned>();
    const bool is_object = key == "pbrMetallicRoughness" || key.ends_with("Texture");
    const bool is_number = key == "metallicFactor" || key == "roughnessFactor";
    const auto inner = [&] {
      return value.is_array() ? place + "[" + key + "]" : place + (place.empty() ? "" : ".") + key;
    };
    if ((is_index && !member.is_number_unsigned()) || (is_object && !member.is_object()) ||
        (lists.contains(key) && !member.is_array()) || (is_number && !member.is_number())) {
      throw InputError(inner() + " is of the wrong type");
    }
    if (member.is_structured()) check_types(member, inner());
  }
}

template <class Number>
double component(std::string_view bytes, size_t at, bool normalized) {
  const auto value = static_cast<double>(number_at<Number>(bytes, at));
  return normalized && std::is_integral_v<Number> ? max(value / std::numeric_limits<Number>::max(), -1.0) : value;
}

struct ComponentType {
  size_t size;
  double (*read)(std::string_view, size_t, bool);
};

ComponentType component_type(int code) {
  static const std::map<int, ComponentType> types{
      {TINYGLTF_COMPONENT_TYPE_BYTE, {1, component<int8_t>}},
      {TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE, {1, component<uint8_t>}},
      {TINYGLTF_COMPONENT_TYPE_SHORT, {2, component<int16_t>}},
      {TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT, {2, component<uint16_t>}},
      {TINYGLTF_COMPONENT_TYPE_INT, {4, component<int32_t>}},
      {TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT, {4, component<uint32_t>}},
      {TINYGLTF_COMPONENT_TYPE_FLOAT, {4, component<float>}}};
  const auto found = types.find(code);
  if (found == types.end()) throw InputError(fmt::format("{} is not a componentType", code));
  return found->second;
}

}  // namespace

GltfFile::GltfFile(std::string_view bytes, Reading& reading) : reading_(reading) {
  if (bytes.starts_with("glTF")) std::tie(bytes, binary_chunk_) = split_glb(bytes);
  std::string text;
  try {
    Json document = Json::parse(bytes.substr(0, bytes.find('\0')), [](int depth, Json::parse_event_t, const Json&) {
      if (depth > most_nesting) throw InputError(fmt::format("it is nested over {} deep", most_nesting));
      return true;
    });
    check_support(document, reading);
    check_types(document, "");
    for (const auto& [list, resources] : {std::pair{"buffers", &buffers_}, {"images", &images_}}) {
      for (const Json& entry : document[list])
        resources->push_back({entry.value("uri", ""), entry.value("bufferView", -1)});
    }
    for (const char* list : {"buffers", "images", "skins", "animations", "cameras", "extensions"})
      document.erase(list);
    text = document.dump();
  } catch (const Json::exception& error) {
    const std::string_view message = error.what();
    throw InputError(fmt::format("in its JSON, {:.200}", message.substr(message.find(']') + 2)));
  }
  std::string errors;
  std::string warnings;
  if (!tinygltf::TinyGLTF().LoadASCIIFromString(&model, &errors, &warnings, text.data(),
                                                static_cast<unsigned>(text.size()), "")) {
    throw InputError(errors.substr(0, errors.find_first_of('\n')));
  }
  if (!errors.empty()) reading.warn(errors.substr(0, errors.find('\n')));
}

std::string_view GltfFile::buffer(int index) {
  Resource& resource = item(buffers_, index, "buffers");
  if (resource.uri.empty()) return binary_chunk_;
  if (!resource.bytes) resource.bytes = data_in(resource.uri);
  if (!resource.bytes) {
    const auto path = reading_.find(name_in(resource.uri, reading_));
    if (!path)
      throw Unsupported(fmt::format("its data, {}, is missing; put it beside the file", quote(resource.uri)));
    resource.bytes = std::make_shared<const std::string>(read_file(*path));
  }
  return *resource.bytes;
}

std::string_view GltfFile::view(int index) {
  const tinygltf::BufferView& range = item(model.bufferViews, index, "bufferViews");
  const std::string_view bytes = buffer(range.buffer);
  if (range.byteOffset > bytes.size() || range.byteLength > bytes.size() - range.byteOffset)
    throw InputError(fmt::format("bufferViews[{}] reaches past the end of its buffer", index));
  return bytes.substr(range.byteOffset, range.byteLength);
}

GltfFile::Table GltfFile::rows_in(int view_index, size_t offset, const Layout& layout) {
  const std::string_view bytes = view(view_index);
  const auto [size, read] = component_type(layout.type);
  const size_t stride = std::max(model.bufferViews[view_index].byteStride, size * layout.width);
  if (layout.rows > 0 &&
      (offset > bytes.size() || (layout.rows - 1) * stride + size * layout.width > bytes.size() - offset))
    throw InputError(fmt::format("an accessor reaches past the end of bufferViews[{}]", view_index));
  Table table{layout.width, std::vector<double>(layout.rows * layout.width)};
  for (size_t i = 0; i < table.values.size(); ++i)
    table.values[i] = read(bytes, offset + i / layout.width * stride + i % layout.width * size, layout.normalized);
  return table;
}

GltfFile::Table GltfFile::table(int index, size_t least_width) {
  const tinygltf::Accessor& accessor = item(model.accessors, index, "accessors");
  const auto width = static_cast<size_t>(tinygltf::GetNumComponentsInType(accessor.type));
  if (width < least_width || width > 4) throw InputError(fmt::format("accessors[{}] is of the wrong type", index));
  // One with no view is all zeros but for its sparse part, so nothing in the file bounds its size.
  if (accessor.count > (accessor.bufferView < 0 ? max_triangles / 4 : 3 * max_triangles))
    throw InputError(fmt::format("accessors[{}] has too many elements", index));
  Layout layout{accessor.count, width, accessor.componentType, accessor.normalized};
  Table table = accessor.bufferView >= 0 ? rows_in(accessor.bufferView, accessor.byteOffset, layout)
                                         : Table{width, std::vector<double>(layout.rows * width)};
  const auto& sparse = accessor.sparse;
  if (!sparse.isSparse) return table;
  layout.rows = std::min(static_cast<size_t>(sparse.count), layout.rows);
  const Table places =
      rows_in(sparse.indices.bufferView, sparse.indices.byteOffset, {layout.rows, 1, sparse.indices.componentType});
  const Table values = rows_in(sparse.values.bufferView, sparse.values.byteOffset, layout);
  for (size_t i = 0; i < layout.rows; ++i) {
    if (!(places.values[i] >= 0 && places.values[i] < static_cast<double>(table.rows())))
      throw InputError(fmt::format("accessors[{}] has a sparse index past its end", index));
    std::copy_n(&values.values[i * width], width, &table.values[static_cast<size_t>(places.values[i]) * width]);
  }
  return table;
}

std::optional<Blob> GltfFile::image(int index) {
  Resource& resource = item(images_, index, "images");
  if (!resource.bytes)
    resource.bytes =
        resource.uri.empty() ? std::make_shared<const std::string>(view(resource.view)) : data_in(resource.uri);
  if (resource.bytes) return Blob{fmt::format("images[{}] of {}", index, reading_.path().string()), resource.bytes};
  const auto map = reading_.texture(name_in(resource.uri, reading_));
  return map ? std::optional(map->picture) : std::nullopt;
}

}  // namespace beltrace
