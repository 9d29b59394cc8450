#pragma once

#include "light/materials/facet_albedo.h"
#include "light/materials/ggx.h"

namespace beltrace {

/// A GGX conductor. The colour is its reflectance head on, which rises to white by Schlick's curve.
struct Metal {
  using Bsdf = Metal;
  static constexpr BsdfFlags flags{.mirror = true};

  explicit Metal(double roughness) : roughness(roughness), albedo(roughness) {}

  double roughness;
  FacetAlbedo albedo;

  template <class T>
  void apply(MaterialPoint<T>& point, const T& cosine, const MaskOf<T>& inside) const {
    point.bsdf.alpha = ggx_alpha(point.roughness_scale * roughness);
    point.bsdf.compensation = reciprocal(albedo.at(cosine, inside));
  }

  template <class T>
  static Scattering<T> evaluate(const BsdfParameters<T>& bsdf, const Vec3<T>& wo, const Vec3<T>& wi) {
    const Ggx<T> facets{bsdf.alpha};
    const Vec3<T> half = normalize(wo + wi);
    const T once_scattered = facets.visible(wo, half) * 0.25 * facets.unshadowed(wo, wi);
    const T grazing = max(1.0 - dot(wo, half), T(0.0));
    const Vec3<T> once = mix(bsdf.color, splat(T(1.0)), square(square(grazing)) * grazing);
    // Light that meets more facets is tinted once more.
    const Vec3<T> tint = once + once * bsdf.color * (bsdf.compensation - 1.0);
    return select(wi.z > 0.0, Scattering<T>{tint * once_scattered, once_scattered * bsdf.compensation},
                  Scattering<T>::none());
  }
  template <class T>
  static Vec3<T> sample(const BsdfParameters<T>& bsdf, const Vec3<T>& wo, const T& choice, const Vec2<T>& u,
                        const MaskOf<T>& active) {
    return Ggx<T>{bsdf.alpha}.sample_escaping(wo, choice, u, active,
                                              [&](const Vec3<T>& facet, const T& /*choice*/) {
                                                const Vec3<T> wi = reflect(wo, facet);
                                                return select(wi.z > 0.0, wi, splat(T(0.0)));
                                              });
  }
};

}  // namespace beltrace
