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
    for (int i = 0; i <= steps; ++i) albedos_.emplace_back(1.0 * i / steps);
  }

  double roughness, ior, metallic;

  template <class T>
  void apply(MaterialPoint<T>& point, const T& cosine, const MaskOf<T>& inside) const {
    const T local_roughness = point.roughness_scale * roughness;
    point.bsdf.alpha = ggx_alpha(local_roughness);
    point.bsdf.eta = ior;
    point.bsdf.metallic = point.metallic_scale * metallic;
    T albedo(0.0);
    for (int i = 0; i <= steps; ++i) {
      const T share = max(1.0 - abs(local_roughness * double{steps} - 1.0 * i), T(0.0));
      if (any(share > 0.0)) albedo = albedo + share * albedos_[i].at(cosine, inside);
    }
    point.bsdf.compensation = reciprocal(albedo);
  }

  template <class T>
  static Scattering<T> evaluate(const BsdfParameters<T>& bsdf, const Vec3<T>& wo, const Vec3<T>& wi) {
    const Scattering<T> plastic = Plastic::evaluate(bsdf, wo, wi);
    const Scattering<T> metal = Metal::evaluate(bsdf, wo, wi);
    return {mix(plastic.value, metal.value, bsdf.metallic), mix(plastic.pdf, metal.pdf, bsdf.metallic)};
  }
  template <class T>
  static Vec3<T> sample(const BsdfParameters<T>& bsdf, const Vec3<T>& wo, const T& choice, const Vec2<T>& u) {
    const T rest = (choice - bsdf.metallic) / max(1.0 - bsdf.metallic, T(1e-6));
    return select(choice < bsdf.metallic, Metal::sample(bsdf, wo, choice, u), Plastic::sample(bsdf, wo, rest, u));
  }

 private:
  /// A texture may give any roughness, so there are tables for so many even steps from 0 to 1.
  static constexpr int steps = 16;

  std::vector<FacetAlbedo> albedos_;
};

}  // namespace beltrace
