// glTF's materials, and the extensions to them that ours can show.
#include "mesh/formats/gltf_file.h"

namespace beltrace {
namespace {

using tinygltf::Value;

const Value& nothing() {
  static const Value empty;
  return empty;
}

const Value& member(const Value& object, std::string_view name) {
  const std::string key(name);
  return object.Has(key) ? object.Get(key) : nothing();
}

const Value& extension(const tinygltf::ExtensionMap& extensions, std::string_view name) {
  const auto found = extensions.find(std::string(name));
  return found != extensions.end() ? found->second : nothing();
}

double number(const Value& value, double otherwise) {
  return value.IsNumber() ? value.GetNumberAsDouble() : otherwise;
}
int index_in(const Value& value, int otherwise) { return value.IsInt() ? value.GetNumberAsInt() : otherwise; }

/// A list of `size` numbers, padded with `otherwise`.
std::vector<double> numbers(const Value& list, size_t size, double otherwise) {
  std::vector<double> all(size, otherwise);
  for (size_t i = 0; i < std::min(size, list.ArrayLen()); ++i)
    all[i] = number(list.Get(static_cast<int>(i)), otherwise);
  return all;
}

Color color_of(std::vector<double> levels) {
  levels.resize(3);
  return clamp(Color{levels[0], levels[1], levels[2]}, Color(), splat(1.0));
}

UvMapping::Wrap wrap_of(int code) {
  if (code == TINYGLTF_TEXTURE_WRAP_CLAMP_TO_EDGE) return UvMapping::Wrap::clamp;
  return code == TINYGLTF_TEXTURE_WRAP_MIRRORED_REPEAT ? UvMapping::Wrap::mirror : UvMapping::Wrap::repeat;
}

/// KHR_texture_transform scales, turns and offsets, with v downwards. Ours is upwards, both before and after.
UvMapping transformed(const Value& transform) {
  const std::vector<double> scale = numbers(member(transform, "scale"), 2, 1);
  const std::vector<double> offset = numbers(member(transform, "offset"), 2, 0);
  const double angle = number(member(transform, "rotation"), 0);
  const Vec u{scale[0] * std::cos(angle), scale[1] * std::sin(angle), offset[0]};
  const Vec v{-scale[0] * std::sin(angle), scale[1] * std::cos(angle), offset[1]};
  return {.u = {u.x, -u.y, u.y + u.z}, .v = {-v.x, v.y, 1 - v.y - v.z}};
}

class LookReader {
 public:
  LookReader(GltfFile& file, Reading& reading) : file_(file), reading_(reading) {}

  GltfLook read(const tinygltf::Material& material) {
    Look& look = result_.look;
    const Value& glossiness = extension(material.extensions, "KHR_materials_pbrSpecularGlossiness");
    glossiness.IsObject() ? read_glossiness(glossiness) : read_metallic(material.pbrMetallicRoughness);

    result_.uses_alpha = material.alphaMode == "BLEND" || material.alphaMode == "MASK";
    if (!result_.uses_alpha) look.opacity = 1;
    if (result_.uses_alpha) look.opacity_map = look.color_map;
    if (material.alphaMode == "MASK") look.cutoff = material.alphaCutoff;

    const auto extra = [&](const std::string& name, const std::string& key, double otherwise) {
      return number(member(extension(material.extensions, "KHR_materials_" + name), key), otherwise);
    };
    look.glow =
        color_of(material.emissiveFactor) * clamp(extra("emissive_strength", "emissiveStrength", 1), 0, 1e9);
    if (largest(look.glow) > 0) look.glow_map = map(material.emissiveTexture);
    look.ior = clamp(extra("ior", "ior", 1.5), 1.01, 5);
    if (look.metallic == 0 && extra("specular", "specularFactor", 1) == 0) look.kind = Look::Kind::matte;
    if (look.metallic < 0.5 && extra("transmission", "transmissionFactor", 0) >= 0.5)
      look.kind = extra("volume", "thicknessFactor", 0) > 0 ? Look::Kind::glass : Look::Kind::pane;
    if (material.extensions.contains("KHR_materials_unlit")) look.kind = Look::Kind::unlit;
    if (const double distance = extra("volume", "attenuationDistance", infinity); distance > 1e-20) {
      const Value& color = member(extension(material.extensions, "KHR_materials_volume"), "attenuationColor");
      look.absorption = absorption_for(color_of(numbers(color, 3, 1)), distance);
    }
    look.one_sided = !material.doubleSided && look.kind != Look::Kind::glass;
    if (material.normalTexture.index >= 0) reading_.warn("normal maps are not supported, and are left out");
    return result_;
  }

 private:
  void read_metallic(const tinygltf::PbrMetallicRoughness& numbers) {
    Look& look = result_.look;
    look.color = color_of(numbers.baseColorFactor);
    if (numbers.baseColorFactor.size() > 3) look.opacity = clamp(numbers.baseColorFactor[3], 0, 1);
    look.metallic = clamp(numbers.metallicFactor, 0, 1);
    look.roughness = clamp(numbers.roughnessFactor, 0, 1);
    look.color_map = map(numbers.baseColorTexture);
    look.finish_map = map(numbers.metallicRoughnessTexture);
  }

  /// What reflects more than it diffuses is taken for metal.
  void read_glossiness(const Value& values) {
    Look& look = result_.look;
    const std::vector<double> diffuse = numbers(member(values, "diffuseFactor"), 4, 1);
    const Color specular = color_of(numbers(member(values, "specularFactor"), 3, 1));
    look.metallic = largest(specular) > 0.25 + largest(color_of(diffuse)) ? 1 : 0;
    look.color = look.metallic > 0 ? specular : color_of(diffuse);
    look.opacity = clamp(diffuse[3], 0, 1);
    look.roughness = 1 - clamp(number(member(values, "glossinessFactor"), 1), 0, 1);
    const Value& texture = member(values, "diffuseTexture");
    look.color_map = map(index_in(member(texture, "index"), -1), index_in(member(texture, "texCoord"), 0),
                         member(member(texture, "extensions"), "KHR_texture_transform"));
    if (!values.Has("specularGlossinessTexture")) return;
    reading_.warn("specular-glossiness textures are not supported, and are left out");
    look.roughness = Look().roughness;
  }

  std::optional<TextureMap> map(const tinygltf::TextureInfo& info) {
    return map(info.index, info.texCoord, extension(info.extensions, "KHR_texture_transform"));
  }

  std::optional<TextureMap> map(int index, int set, const Value& transform) {
    if (index < 0) return std::nullopt;
    const tinygltf::Texture& texture = item(file_.model.textures, index, "textures");
    const int source =
        index_in(member(extension(texture.extensions, "EXT_texture_webp"), "source"), texture.source);
    set = index_in(member(transform, "texCoord"), set);
    if (result_.second_set == 0) result_.second_set = set;
    if (source < 0 || (set != 0 && set != result_.second_set)) {
      reading_.warn(fmt::format("textures[{}] is left out: it has {}", index,
                                source < 0 ? "no image that we read" : "a third set of coordinates"));
      return std::nullopt;
    }
    const auto picture = file_.image(source);
    if (!picture) return std::nullopt;
    UvMapping mapping = transformed(transform);
    mapping.second_uvs = set != 0;
    if (texture.sampler >= 0) {
      const tinygltf::Sampler& sampler = item(file_.model.samplers, texture.sampler, "samplers");
      mapping.wrap_u = wrap_of(sampler.wrapS);
      mapping.wrap_v = wrap_of(sampler.wrapT);
      mapping.nearest = sampler.magFilter == TINYGLTF_TEXTURE_FILTER_NEAREST;
    }
    return TextureMap{*picture, mapping};
  }

  GltfFile& file_;
  Reading& reading_;
  GltfLook result_;
};

}  // namespace

GltfLook read_gltf_look(GltfFile& file, const tinygltf::Material& material, Reading& reading) {
  return LookReader(file, reading).read(material);
}

}  // namespace beltrace
