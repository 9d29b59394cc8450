#include "batch/palette.h"

namespace beltrace {
namespace {

Color mean_of(const std::optional<Map>& map) {
  if (!map) return splat(1.0);
  Color sum;
  for (const auto& texel : map->bitmap->texels) sum += texel.as<double>();
  return sum / static_cast<double>(map->bitmap->texels.size());
}

/// With `tinted`, the vertices have the colour and the opacity.
Look look_of(const Material& material, const Color& color, bool tinted) {
  const auto is = [&](auto kind) { return std::holds_alternative<decltype(kind)>(material.kind); };
  Look look{.color = color,
            .opacity = material.maps ? 1 : material.opacity,
            .roughness = material.roughness,
            .metallic = is(Metal{}) ? 1.0 : 0.0,
            .ior = material.ior};
  if (is(Glass{})) look.kind = material.thin ? Look::Kind::pane : Look::Kind::glass;
  if (is(Diffuse{}) || is(Emissive{}))
    look = {.kind = Look::Kind::matte, .color = color, .opacity = look.opacity, .roughness = 1};
  if (is(Emissive{}) && tinted) look.kind = Look::Kind::unlit;
  if (is(Emissive{}) && !tinted) look.glow = std::exchange(look.color, {}) * material.emission;
  if (const auto& maps = material.maps) {
    const Color finish = min(mean_of(maps->finish), splat(1.0));
    look.roughness *= finish.y;
    look.metallic = maps->factors.metallic * finish.z;
    look.glow = maps->factors.glow * mean_of(maps->glow);
  }
  return look;
}

}  // namespace

Swatch Swatches::at(uint32_t material, const Vec& rest, const Spot& spot) {
  const Material& own = materials_[material];
  Color color = own.color;
  Swatch swatch;
  if (own.maps) {
    const Factors here = own.maps->at(spot);
    swatch.tint = {min(here.color, splat(1.0)).as<float>(), static_cast<float>(here.opacity)};
    swatch.pictured = !is_plain(material);
  } else if (own.texture) {
    const Vec p = own.texture->by_uv ? Vec{spot.uv.x, spot.uv.y, 0} : rest;
    color = std::visit([&](const auto& pattern) { return pattern.at(p, true); }, own.texture->pattern);
    swatch.pictured = std::holds_alternative<Picture>(own.texture->pattern);
    if (swatch.pictured || std::holds_alternative<Gradient>(own.texture->pattern))
      swatch.tint = {min(color * (own.emission > 0 ? own.emission : 1), splat(1.0)).as<float>()};
  }
  if (swatch.tint) color = splat(1.0);
  const auto [entry, added] = known_.try_emplace({material, {color.x, color.y, color.z}}, looks_.size());
  if (added) looks_.push_back(look_of(own, color, swatch.tint.has_value()));
  swatch.look = entry->second;
  return swatch;
}

bool Swatches::is_plain(uint32_t material) const {
  const Material& own = materials_[material];
  return own.maps ? !own.maps->color && !own.maps->opacity : !own.texture;
}

}  // namespace beltrace
