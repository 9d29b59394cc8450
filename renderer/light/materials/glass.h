#pragma once

#include "light/materials/facet_albedo.h"
#include "light/materials/ggx.h"

namespace beltrace {

/// A GGX dielectric (Walter and others, 2007). The colour tints what passes through, half at each of two faces.
struct Glass {
  using Bsdf = Glass;
  static constexpr BsdfFlags flags{.mirror = true, .transmits = true};

  Glass(double roughness, double ior, const Color& absorption = {})
      : roughness(roughness), ior(ior), absorption(absorption), albedo(roughness, ior) {}

  double roughness, ior;
  Color absorption;  ///< Within it, in a unit of length. See media.h.
  FacetAlbedo albedo;

  template <class T>
  void apply(MaterialPoint<T>& point, const T& cosine, const MaskOf<T>& inside) const {
    point.bsdf.alpha = ggx_alpha(point.roughness_scale * roughness);
    point.bsdf.eta = select(inside, T(1 / ior), T(ior));
    point.bsdf.compensation = reciprocal(albedo.at(cosine, inside));
  }

  template <class T>
  static Scattering<T> evaluate(const BsdfParameters<T>& bsdf, const Vec3<T>& wo, const Vec3<T>& wi) {
    const Ggx<T> facets{bsdf.alpha};
    const auto reflects = wi.z > 0.0;
    const T eta = select(reflects, T(1.0), bsdf.eta);
    const Vec3<T> sum = wo + wi * eta;
    const Vec3<T> facet = normalize(sum) * sign(sum.z);
    const T cos_o = dot(wo, facet);
    const T cos_i = dot(wi, facet);

    const T reflected = fresnel(abs(cos_o), bsdf.eta);
    const T spread = square(eta) * abs(cos_i) / length_squared(sum);  // Facet normals a unit of solid angle.
    const T pdf = facets.visible(wo, facet) * cos_o * spread * select(reflects, reflected, 1.0 - reflected) *
                  facets.unshadowed(wo, wi) * bsdf.compensation;
    const Vec3<T>& c = bsdf.color;
    // Radiance is concentrated by η² in the denser medium.
    const Vec3<T> tint = select(reflects, splat(T(1.0)), Vec3<T>{sqrt(c.x), sqrt(c.y), sqrt(c.z)} / square(eta));
    return select(cos_o > 0.0 && cos_i * wi.z > 0.0, Scattering<T>{tint * pdf, pdf}, Scattering<T>::none());
  }

  template <class T>
  static Vec3<T> sample(const BsdfParameters<T>& bsdf, const Vec3<T>& wo, const T& choice, const Vec2<T>& u,
                        const MaskOf<T>& active) {
    return Ggx<T>{bsdf.alpha}.sample_escaping(wo, choice, u, active, [&](const Vec3<T>& facet, const T& side) {
      const auto reflects = side < fresnel(abs(dot(wo, facet)), bsdf.eta);
      const Vec3<T> wi = select(reflects, reflect(wo, facet), refract(wo, facet, bsdf.eta));
      return select(reflects != (wi.z > 0.0), splat(T(0.0)), wi);
    });
  }
};

}  // namespace beltrace
