#include "scene/types/looks.h"

#include "scene/types/materials.h"

namespace beltrace {
namespace {

Material::Kind kind_of(const Look& look, bool matte) {
  switch (look.kind) {
    case Look::Kind::matte: return Diffuse{};
    case Look::Kind::glass:
    case Look::Kind::pane: return Glass{};
    case Look::Kind::unlit: return Emissive{};
    case Look::Kind::glossy: break;
  }
  if (look.metallic == 0) return matte ? Material::Kind(Diffuse{}) : Plastic{};
  return look.metallic == 1 && !look.finish_map ? Material::Kind(Metal{}) : Alloy{};
}

Material build_material(ShotReader& reader, const Piece& piece, const Look& look, const Location& where) {
  const auto load = [&](const std::optional<TextureMap>& map, Purpose purpose) -> std::optional<Map> {
    const auto bitmap = map ? reader.assets.bitmap(map->picture, purpose, where, reader.problems) : nullptr;
    return bitmap ? std::optional(Map{bitmap, map->mapping}) : std::nullopt;
  };
  Maps maps{
      .factors = {look.color, look.glow, look.opacity, look.roughness, look.metallic},
      .color = load(look.color_map, Purpose::mesh_colors),
      .glow = load(look.glow_map, Purpose::mesh_colors),
      .opacity = load(look.opacity_map, look.opacity_may_be_grey ? Purpose::mesh_numbers : Purpose::mesh_colors),
      .finish = load(look.finish_map, Purpose::mesh_numbers),
      .cutoff = look.cutoff};
  if (maps.opacity && maps.opacity->bitmap->alphas.empty() && !look.opacity_may_be_grey) maps.opacity.reset();
  maps.has_alpha = maps.opacity || piece.has_alpha || look.cutoff.value_or(0) > 1;

  Material material{.kind = kind_of(look, reader.matte),
                    .color = look.color,
                    .roughness = look.roughness,
                    .ior = look.ior,
                    .emission = look.kind == Look::Kind::unlit ? 1.0 : 0.0,
                    .opacity = look.cutoff ? (look.opacity < *look.cutoff ? 0 : 1) : look.opacity,
                    .thin = look.kind == Look::Kind::pane};
  if (maps.color || maps.finish || maps.has_alpha || largest(look.glow) > 0 || !piece.shape.mesh->tints.empty() ||
      std::holds_alternative<Alloy>(material.kind)) {
    material.maps = std::make_shared<const Maps>(std::move(maps));
  }
  return material;
}

}  // namespace

uint32_t material_of(ShotReader& reader, const Piece& piece, const Location& where) {
  const auto [entry, added] = reader.material_of_piece.try_emplace(piece.shape.mesh);
  if (added)
    entry->second = add_material(reader, build_material(reader, piece, piece.look.value_or(Look()), where));
  return entry->second;
}

}  // namespace beltrace
