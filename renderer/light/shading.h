#pragma once

#include "light/lit_scene.h"
#include "simd/lanes.h"

namespace beltrace::BELTRACE_SIMD {

/// A light of no size has a highlight this wide, or a smooth surface would show one rare, blinding sample.
inline constexpr double least_highlight = 0.01;

/// A register of hits, with the material of each.
class Shading : public MaterialPoint<Lanes> {
 public:
  Shading(const LitScene& scene, const Surfaces& surfaces, size_t i, const Points& direction, Mask active)
      : MaterialPoint{{splat(Lanes(0.0))}, splat(Lanes(0.0)), 1.0}, position_(load(surfaces.position, i)) {
    const Points outward = load(surfaces.normal, i);
    const Lanes side = -sign(dot(outward, direction));
    const Points smooth = load(surfaces.shading_normal, i) * side;
    clearance_ = outward * (side * load(surfaces.margin, i));
    frame = Basis<Lanes>::around(select(dot(smooth, direction) < 0.0, smooth, outward * side));
    wo_ = frame.to_local(-direction);
    wo_.z = max(wo_.z, 1e-6);

    // Once for each distinct material, of which there are seldom more than three.
    const Words ids = load(surfaces.material, i);
    for (Mask rest = active; any(rest);) {
      const uint32_t id = surfaces.material[i + std::countr_zero(rest.bits())];
      const Mask these = rest && ids == Words(id);
      take(scene.material(id), these, surfaces, i, side < 0.0);
      rest = rest && !these;
    }
    mirror = mirror || bsdf.metallic > 0.5;
  }

  /// Where a ray to the viewer's side starts, or, where `through`, one to the far side.
  Points start(Mask through) const { return position_ + clearance_ * select(through, Lanes(-1.0), 1.0); }

  /// `wi` is in the frame.
  Scattering<Lanes> evaluate(const Points& wi, Lanes least_width = 0.0) const {
    BsdfParameters<Lanes> widened = bsdf;
    widened.alpha = max(bsdf.alpha, least_width);
    auto result = Scattering<Lanes>::none();
    each_kind([&]<class Kind>(std::type_identity<Kind>, Mask these) {
      result = select(these, Kind::evaluate(widened, wo_, wi), result);
    });
    return result;
  }

  Points sample(Lanes choice, const Vec2<Lanes>& u) const {
    Points wi = splat(Lanes(0.0));
    each_kind([&]<class Kind>(std::type_identity<Kind>, Mask these) {
      wi = select(these, Kind::sample(bsdf, wo_, choice, u, these), wi);
    });
    return wi;
  }

  Basis<Lanes> frame;  ///< Its z is the shading normal on the viewer's side.
  Mask catcher = Mask::first(0);
  Mask mirror = Mask::first(0);  ///< See BsdfFlags.

 private:
  static constexpr size_t kind_count = std::variant_size_v<Material::Kind>;
  template <size_t Index>
  using KindAt = std::variant_alternative_t<Index, Material::Kind>;

  template <class Kind, size_t Index = 0>
  static constexpr size_t index_of() {
    if constexpr (std::is_same_v<Kind, KindAt<Index>>) {
      return Index;
    } else {
      return index_of<Kind, Index + 1>();
    }
  }

  [[gnu::flatten, gnu::noinline]] void take(const Material& material, Mask these, const Surfaces& surfaces,
                                            size_t i, Mask inside) {
    MaterialPoint<Lanes> own = material.plain<Lanes>();
    if (!material.textures.empty()) apply_textures(material, own, these, surfaces, i);
    std::visit(
        [&]<class Kind>(const Kind& kind) {
          kind.apply(own, wo_.z, inside);
          constexpr size_t index = index_of<typename Kind::Bsdf>();
          kinds_[index] = (present_ >> index & 1U) != 0 ? kinds_[index] || these : these;
          present_ |= 1U << index;
          if (Kind::flags.catcher) catcher = catcher || these;
          if (Kind::flags.mirror) mirror = mirror || these;
        },
        material.kind);
    bsdf = select(these, own.bsdf, bsdf);
    emission = select(these, own.emission, emission);
    opacity = select(these, own.opacity, opacity);
    veil = select(these, own.veil, veil);
  }

  [[gnu::noinline]] static void apply_textures(const Material& material, MaterialPoint<Lanes>& point, Mask these,
                                               const Surfaces& surfaces, size_t i) {
    const auto locate = [&](Texture::Coordinates sort) {
      if (sort == Texture::Coordinates::rest) return load(surfaces.rest, i);
      Points place = splat(Lanes(0.0));
      these.each([&](size_t lane) { set_lane(place, lane, coordinates_in(surfaces.attributes[i + lane], sort)); });
      return place;
    };
    material.apply_textures(point, locate, these);
  }

  /// Calls `visit` for each BSDF that some lane has, with its type and those lanes.
  template <size_t Index = 0, class Visit>
  void each_kind(const Visit& visit) const {
    if constexpr (index_of<typename KindAt<Index>::Bsdf>() == Index) {
      if ((present_ >> Index & 1U) != 0) visit(std::type_identity<KindAt<Index>>(), kinds_[Index]);
    }
    if constexpr (Index + 1 < kind_count) each_kind<Index + 1>(visit);
  }

  Points position_, clearance_, wo_;
  std::array<Mask, kind_count> kinds_;
  unsigned present_ = 0;
};

}  // namespace beltrace::BELTRACE_SIMD
