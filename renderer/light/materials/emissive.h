#pragma once

#include "light/materials/bsdf.h"

namespace beltrace {

/// Gives light from both sides, and reflects none.
struct Emissive {
  using Bsdf = Emissive;
  static constexpr BsdfFlags flags{};

  double strength = 1;  ///< Its radiance, as a multiple of its colour.

  template <class T>
  void apply(MaterialPoint<T>& point, const T& /*cosine*/, const MaskOf<T>& /*inside*/) const {
    point.emission = point.bsdf.color * strength;
  }

  template <class T>
  static Scattering<T> evaluate(const BsdfParameters<T>& /*bsdf*/, const Vec3<T>& /*wo*/, const Vec3<T>& /*wi*/) {
    return Scattering<T>::none();
  }
  template <class T>
  static Vec3<T> sample(const BsdfParameters<T>& /*bsdf*/, const Vec3<T>& wo, const T& /*choice*/,
                        const Vec2<T>& /*u*/, const MaskOf<T>& /*active*/) {
    return wo;
  }
};

}  // namespace beltrace
