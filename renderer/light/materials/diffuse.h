#pragma once

#include "light/materials/bsdf.h"

namespace beltrace {

/// Lambert's law.
struct Diffuse {
  using Bsdf = Diffuse;
  static constexpr BsdfFlags flags{};

  template <class T>
  void apply(MaterialPoint<T>& /*point*/, const T& /*cosine*/, const MaskOf<T>& /*inside*/) const {}

  template <class T>
  static Scattering<T> evaluate(const BsdfParameters<T>& bsdf, const Vec3<T>& /*wo*/, const Vec3<T>& wi) {
    const T pdf = max(wi.z, T(0.0)) * (1 / pi);
    return {bsdf.color * pdf, pdf};
  }
  template <class T>
  static Vec3<T> sample(const BsdfParameters<T>& /*bsdf*/, const Vec3<T>& /*wo*/, const T& /*choice*/,
                        const Vec2<T>& u, const MaskOf<T>& /*active*/) {
    return sample_cosine(u);
  }
};

struct ShadowCatcher : Diffuse {
  static constexpr BsdfFlags flags{.catcher = true};
};

}  // namespace beltrace
