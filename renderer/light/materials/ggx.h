#pragma once

#include "light/materials/bsdf.h"
#include "light/sampler.h"

namespace beltrace {

/// "Smooth" is this narrow, a fortieth of a degree, so that no lobe needs the special case of a delta function.
inline constexpr double least_alpha = 4e-4;

template <class T>
T ggx_alpha(const T& roughness) {
  return max(square(roughness), T(least_alpha));
}

/// The share of unpolarised light that a smooth dielectric reflects.
template <class T>
T fresnel(const T& cosine, const T& eta) {
  const T g = sqrt(max(square(eta) - 1.0 + square(cosine), T(0.0)));  // η times the refracted cosine.
  // The two polarisations' amplitudes, over one denominator.
  const T sum = cosine + g;
  const T scaled_sum = square(eta) * cosine + g;
  const T perpendicular = (cosine - g) * scaled_sum;
  const T parallel = (square(eta) * cosine - g) * sum;
  return (square(perpendicular) + square(parallel)) / (square(sum * scaled_sum) * 2.0 + 1e-36);
}

template <class T>
Vec3<T> reflect(const Vec3<T>& wo, const Vec3<T>& normal) {
  return normal * (dot(wo, normal) * 2.0) - wo;
}

/// For a facet that does not reflect all of the light.
template <class T>
Vec3<T> refract(const Vec3<T>& wo, const Vec3<T>& normal, const T& eta) {
  const T cosine = dot(wo, normal);
  const T refracted_cosine = sqrt(max(1.0 - (1.0 - square(cosine)) / square(eta), T(0.0)));
  return normal * (cosine / eta - refracted_cosine) - wo / eta;
}

/// Trowbridge and Reitz's microfacets, with Smith's height-correlated shadowing.
template <class T>
struct Ggx {
  T alpha;

  /// The pdf of the facet normals seen from `wo`, over the cosine between `wo` and the facet.
  T visible(const Vec3<T>& wo, const Vec3<T>& facet) const {
    const T spread = (square(facet.x) + square(facet.y)) / alpha + square(facet.z) * alpha;
    return reciprocal(square(spread) * (wo.z + slant(wo)) * (pi / 2));
  }

  /// Of the facets seen from `wo`, the share that `wi` sees too.
  T unshadowed(const Vec3<T>& wo, const Vec3<T>& wi) const {
    return abs(wi.z) * (wo.z + slant(wo)) / (abs(wi.z) * slant(wo) + wo.z * slant(wi));
  }

  /// A visible facet normal. Stretched to α = 1, its mirror directions fill a cap evenly (Dupuy and Benyoub, 2023).
  Vec3<T> sample(const Vec3<T>& wo, const Vec2<T>& u) const {
    const Vec3<T> view = normalize(Vec3<T>{wo.x * alpha, wo.y * alpha, wo.z});
    const Vec3<T> half = sample_cap(u, 1.0 + view.z) + view;
    return normalize(Vec3<T>{half.x * alpha, half.y * alpha, max(half.z, T(1e-9))});
  }

  /// A direction drawn in proportion to the light that leaves after one facet. `scatter(facet, choice)` gives where
  /// that
  /// facet sends it, or zero if that is the wrong side. A try is kept with the chance that it is not shadowed, so
  /// the pdf is a facet's times that chance, over the FacetAlbedo. To weight the first try instead would let a long
  /// path on a rough surface carry many times its energy.
  template <class Scatter>
  Vec3<T> sample_escaping(const Vec3<T>& wo, T choice, Vec2<T> u, MaskOf<T> open, const Scatter& scatter) const {
    constexpr int most_tries = 40;  // At least three tenths are kept.
    const auto bits = [](const T& x) { return to_index(x * 0x1p24); };
    auto seed = bits(u.x) + hash(bits(u.y) + hash(bits(choice)));
    const auto random = [&] { return T(to_number((seed = hash(seed + decltype(seed)(1U))) >> 8U) * 0x1p-24); };
    Vec3<T> wi = splat(T(0.0));
    for (int i = 0; i < most_tries; ++i) {
      wi = select(open, scatter(sample(wo, u), choice), wi);
      open = open && !(random() < unshadowed(wo, wi));
      if (!any(open)) break;
      u = {random(), random()};
      choice = random();
    }
    return wi;
  }

 private:
  T slant(const Vec3<T>& v) const { return sqrt(square(alpha) * (square(v.x) + square(v.y)) + square(v.z)); }
};

}  // namespace beltrace
