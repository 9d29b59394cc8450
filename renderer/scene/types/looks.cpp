#include "scene/types/materials.h"

namespace beltrace {
namespace {

Material::Kind kind_of(const Look& look, bool matte) {
  switch (look.kind) {
    case Look::Kind::matte: return Diffuse{};
    case Look::Kind::glass: return Glass(look.roughness, look.ior, look.absorption);
    case Look::Kind::pane: return ThinGlass(look.roughness, look.ior);
    case Look::Kind::unlit: return Emissive{};
    case Look::Kind::glossy: break;
  }
  if (look.metallic == 0 && matte) return Diffuse{};
  if (look.metallic == 0 && !look.finish_map) return Plastic(look.roughness, look.ior);
  if (look.metallic == 1 && !look.finish_map) return Metal(look.roughness);
  return Alloy(look.roughness, look.ior, look.metallic);
}

Material build_material(ShotReader& reader, const Piece& piece, const Look& look, const Location& where) {
  using Input = Texture::Input;
  using Coordinates = Texture::Coordinates;
  Material material{kind_of(look, reader.is_matte()), look.color, look.opacity, look.glow};
  const auto add = [&](const std::optional<TextureMap>& map, Input input, Purpose purpose) {
    const auto bitmap = map ? reader.assets().bitmap(reader, map->picture, purpose, where) : nullptr;
    if (!bitmap || (input == Input::opacity && bitmap->alphas.empty() && !look.opacity_may_be_grey)) return;
    material.textures.push_back({Picture{bitmap, map->mapping, input == Input::opacity && !bitmap->alphas.empty()},
                                 map->mapping.second_uvs ? Coordinates::second_uv : Coordinates::uv, input});
  };
  if (!piece.shape.mesh->tints.empty()) material.textures.push_back({Unchanged{}, Coordinates::vertex_color});
  if (piece.has_alpha) material.textures.push_back({Unchanged{}, Coordinates::vertex_alpha, Input::opacity});
  add(look.color_map, Input::color, Purpose::mesh_colors);
  add(look.glow_map, Input::glow, Purpose::mesh_colors);
  add(look.opacity_map, Input::opacity, look.opacity_may_be_grey ? Purpose::mesh_numbers : Purpose::mesh_colors);
  add(look.finish_map, Input::roughness_metallic, Purpose::mesh_numbers);

  if (material.has_texture(Input::opacity)) {
    material.cutoff = look.cutoff;
  } else if (look.cutoff) {
    material.opacity = look.opacity < *look.cutoff ? 0 : 1;
  }
  return material;
}

}  // namespace

MaterialPtr material_of(ShotReader& reader, const Piece& piece, const Location& where) {
  const Look look = piece.look.value_or(Look());
  return reader.remember<Material>(where, Fingerprint::of(piece.shape, look.absorption, reader.is_matte()),
                                   [&] { return build_material(reader, piece, look, where); });
}

}  // namespace beltrace
