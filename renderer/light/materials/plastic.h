#pragma once

#include "light/materials/facet_albedo.h"
#include "light/materials/ggx.h"

namespace beltrace {

/// A clear GGX coat on a diffuse colour. The colour gets just what the coat does not reflect towards the viewer, so
/// a white one loses nothing at any roughness.
struct Plastic {
  using Bsdf = Plastic;
  static constexpr BsdfFlags flags{};

  /// The defaults are those of a plain colour.
  explicit Plastic(double roughness = 0.32, double ior = 1.5)
      : roughness(roughness), ior(ior), under_coat(FacetAlbedo::under_coat(roughness, ior)) {}

  double roughness, ior;
  FacetAlbedo under_coat;

  /// The coat is on both sides of a sheet.
  template <class T>
  void apply(MaterialPoint<T>& point, const T& cosine, const MaskOf<T>& inside) const {
    point.bsdf.alpha = ggx_alpha(point.roughness_scale * roughness);
    point.bsdf.eta = ior;
    point.bsdf.under_coat = under_coat.at(cosine, inside);
  }

  template <class T>
  static Scattering<T> evaluate(const BsdfParameters<T>& bsdf, const Vec3<T>& wo, const Vec3<T>& wi) {
    const Ggx<T> facets{bsdf.alpha};
    const T eta = bsdf.eta;
    const Vec3<T> half = normalize(wo + wi);
    const T coat_pdf = facets.visible(wo, half) * 0.25;
    const T coat = coat_pdf * facets.unshadowed(wo, wi) * fresnel(abs(dot(wo, half)), eta);

    const T reflected = fresnel(wo.z, eta);

    const T base_pdf = wi.z * (1 / pi);
    const T base = base_pdf * bsdf.under_coat * (1.0 - fresnel(abs(wi.z), eta));
    const T pdf = mix(base_pdf, coat_pdf, coat_chance(bsdf, reflected));
    return select(wi.z > 0.0, Scattering<T>{bsdf.color * base + splat(coat), pdf}, Scattering<T>::none());
  }

  /// The square itself is parted between the two lobes, so that each one's samples stay stratified.
  template <class T>
  static Vec3<T> sample(const BsdfParameters<T>& bsdf, const Vec3<T>& wo, const T& /*choice*/, Vec2<T> u,
                        const MaskOf<T>& /*active*/) {
    const T chance = coat_chance(bsdf, fresnel(wo.z, bsdf.eta));
    const auto on_coat = u.y < chance;
    u.y = select(on_coat, u.y, u.y - chance) / select(on_coat, chance, 1.0 - chance);
    return select(on_coat, reflect(wo, Ggx<T>{bsdf.alpha}.sample(wo, u)), sample_cosine(u));
  }

 private:
  template <class T>
  static T coat_chance(const BsdfParameters<T>& bsdf, const T& reflected) {
    return max(reflected / (reflected + (1.0 - reflected) * largest(bsdf.color) + 1e-9), T(0.125));
  }
};

}  // namespace beltrace
