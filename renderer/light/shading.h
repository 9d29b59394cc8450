#pragma once

#include "light/lit_scene.h"
#include "simd/lanes.h"

namespace beltrace::BELTRACE_SIMD {

/// A light of no size has a highlight this wide, or a smooth surface would show one rare, blinding sample.
inline constexpr double least_highlight = 0.01;

/// A register of hits, with the material of each.
class Shading {
 public:
  Shading(const LitScene& scene, const Surfaces& surfaces, size_t i, const Points& direction, Mask active)
      : position_(load(surfaces.position, i)) {
    const Points outward = load(surfaces.normal, i);
    const Lanes side = -sign(dot(outward, direction));
    const Points smooth = load(surfaces.shading_normal, i) * side;
    clearance_ = outward * (side * load(surfaces.margin, i));
    frame = Basis<Lanes>::around(select(dot(smooth, direction) < 0.0, smooth, outward * side));
    out_ = frame.to_local(-direction);
    out_.z = max(out_.z, 1e-6);

    // Once for each distinct material, of which there are seldom more than three.
    const Words ids = load(surfaces.material, i);
    for (Mask rest = active; any(rest);) {
      const uint32_t id = surfaces.material[i + std::countr_zero(rest.bits())];
      const Mask these = rest && ids == Words(id);
      take(scene.materials[id], these, surfaces, i, side < 0.0);
      rest = rest && !these;
    }
    finish.eta = select(side > 0.0, finish.eta, reciprocal(finish.eta));
  }

  /// Where a ray to the viewer's side starts, or, where `through`, one to the far side.
  Points start(Mask through) const { return position_ + clearance_ * select(through, Lanes(-1.0), 1.0); }

  /// `in` is in the frame.
  Scattering<Lanes> evaluate(const Points& in, Lanes least_width = 0.0) const {
    Finish<Lanes> widened = finish;
    widened.alpha = max(finish.alpha, least_width);
    auto result = Scattering<Lanes>::none();
    each_kind([&](auto kind, Mask these) { result = select(these, kind.evaluate(widened, out_, in), result); });
    return result;
  }

  Points sample(Lanes choice, const Vec2<Lanes>& u) const {
    Points in = splat(Lanes(0.0));
    each_kind([&](auto kind, Mask these) { in = select(these, kind.sample(finish, out_, choice, u), in); });
    return in;
  }

  Basis<Lanes> frame;  ///< Its z is the shading normal on the viewer's side.
  Finish<Lanes> finish{splat(Lanes(0.0)), 1.0, 1.5};
  Points emission = splat(Lanes(0.0));
  Lanes opacity = 1.0;              ///< The chance that a ray does not go straight through,
  Points veil = splat(Lanes(1.0));  ///< and the tint on one that does.
  Mask catcher = Mask::first(0);
  Mask mirror = Mask::first(0);  ///< Metal or glass, which look black unless rays go on from them.

 private:
  static constexpr size_t kind_count = std::variant_size_v<Material::Kind>;

  void take(const Material& material, Mask these, const Surfaces& surfaces, size_t i, Mask from_inside) {
    Points color = material.color.as<Lanes>();
    if (material.texture) {
      const Points p =
          material.texture->by_uv ? Points{load(surfaces.u, i), load(surfaces.v, i), 0.0} : load(surfaces.rest, i);
      color = std::visit([&](const auto& pattern) { return pattern.at(p, these); }, material.texture->pattern);
    }
    size_t kind = material.kind.index();
    Lanes solid = material.opacity;
    finish.alpha = select(these, max(square(material.roughness), least_alpha), finish.alpha);
    if (material.maps) take_maps(material, these, &surfaces.spots[i], color, solid);
    if (material.thin) {
      // A pane reflects 2F / (1 + F), counting the light that goes back and forth inside it.
      const Lanes once = fresnel(out_.z, Lanes(material.ior));
      solid = solid * once * 2.0 / (1.0 + once);
      veil = select(these, color, veil);
      color = splat(Lanes(1.0));
      kind = Material::Kind(Metal{}).index();
    }
    kinds_[kind] = (present_ >> kind & 1U) != 0 ? kinds_[kind] || these : these;
    present_ |= 1U << kind;
    finish.color = select(these, color, finish.color);
    finish.eta = select(these, material.ior, finish.eta);
    if (material.facet_albedo)
      finish.makeup = select(these, reciprocal(material.facet_albedo->at(out_.z, from_inside)), finish.makeup);
    opacity = select(these, solid, opacity);
    if (material.emission > 0) emission = select(these, color * material.emission, emission);
    if (material.catcher) catcher = catcher || these;
    if (std::holds_alternative<Metal>(material.kind) || std::holds_alternative<Glass>(material.kind))
      mirror = mirror || these;
  }

  void take_maps(const Material& material, Mask these, const Spot* spots, Points& color, Lanes& solid) {
    Points opacity_roughness_metal = splat(Lanes(0.0));
    Points makeup = splat(Lanes(1.0));
    const bool is_alloy = std::holds_alternative<Alloy>(material.kind);
    these.each([&](size_t lane) {
      const Factors here = material.maps->at(spots[lane]);
      set_lane(color, lane, here.color);
      set_lane(emission, lane, here.glow);
      set_lane(opacity_roughness_metal, lane, {here.opacity, here.roughness, here.metallic});
      if (is_alloy) set_lane(makeup, lane, splat(material.alloy_makeup(here.roughness, out_.z.get(lane))));
    });
    const auto& [local_opacity, roughness, metallic] = opacity_roughness_metal;
    solid = local_opacity;
    finish.alpha = select(these, max(square(roughness), least_alpha), finish.alpha);
    finish.metallic = select(these, metallic, finish.metallic);
    finish.makeup = select(these, makeup.x, finish.makeup);
    if (is_alloy) mirror = mirror || (these && metallic > 0.5);
  }

  template <size_t Kind = 0, class Visit>
  void each_kind(const Visit& visit) const {
    if ((present_ >> Kind & 1U) != 0) visit(std::variant_alternative_t<Kind, Material::Kind>{}, kinds_[Kind]);
    if constexpr (Kind + 1 < kind_count) each_kind<Kind + 1>(visit);
  }

  Points position_, clearance_, out_;
  std::array<Mask, kind_count> kinds_;
  unsigned present_ = 0;
};

}  // namespace beltrace::BELTRACE_SIMD
