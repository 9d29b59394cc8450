#pragma once

#include <vector>
#include "light/materials/metal.h"
#include "light/materials/plastic.h"

namespace beltrace {

/// Partly metal and partly plastic, as glTF's materials are.
struct Alloy {
  using Bsdf = Alloy;
  static constexpr BsdfFlags flags{};

  Alloy(double roughness, double ior, double metallic) : roughness(roughness), ior(ior), metallic(metallic) {
    for (int i = 0; i <= steps; ++i)
      tables_.push_back({FacetAlbedo(1.0 * i / steps), FacetAlbedo::under_coat(1.0 * i / steps, ior)});
  }

  double roughness, ior, metallic;

  template <class T>
  void apply(MaterialPoint<T>& point, const T& cosine, const MaskOf<T>& inside) const {
    const T local_roughness = point.roughness_scale * roughness;
    point.bsdf.alpha = ggx_alpha(local_roughness);
    point.bsdf.eta = ior;
    point.bsdf.metallic = point.metallic_scale * metallic;
    T albedo(0.0), under_coat(0.0);
    for (int i = 0; i <= steps; ++i) {
      const T share = max(1.0 - abs(local_roughness * double{steps} - 1.0 * i), T(0.0));
      if (!any(share > 0.0)) continue;
      albedo = albedo + share * tables_[i].metal.at(cosine, inside);
      under_coat = under_coat + share * tables_[i].under_coat.at(cosine, inside);
    }
    point.bsdf.compensation = reciprocal(albedo);
    point.bsdf.under_coat = under_coat;
  }

  template <class T>
  static Scattering<T> evaluate(const BsdfParameters<T>& bsdf, const Vec3<T>& wo, const Vec3<T>& wi) {
    const Scattering<T> plastic = Plastic::evaluate(bsdf, wo, wi);
    const Scattering<T> metal = Metal::evaluate(bsdf, wo, wi);
    return {mix(plastic.value, metal.value, bsdf.metallic), mix(plastic.pdf, metal.pdf, bsdf.metallic)};
  }
  template <class T>
  static Vec3<T> sample(const BsdfParameters<T>& bsdf, const Vec3<T>& wo, const T& choice, const Vec2<T>& u,
                        const MaskOf<T>& active) {
    const auto is_metal = choice < bsdf.metallic;
    return select(is_metal, Metal::sample(bsdf, wo, choice, u, active && is_metal),
                  Plastic::sample(bsdf, wo, choice, u, active));
  }

 private:
  /// A texture may give any roughness, so there are tables for so many even steps from 0 to 1.
  static constexpr int steps = 16;

  struct Tables {
    FacetAlbedo metal, under_coat;
  };

  std::vector<Tables> tables_;
};

}  // namespace beltrace
