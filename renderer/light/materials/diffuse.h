#pragma once

#include "light/materials/finish.h"

namespace beltrace {

/// Lambert's law.
struct Diffuse {
  template <class T>
  static Scattering<T> evaluate(const Finish<T>& finish, const Vec3<T>& /*out*/, const Vec3<T>& in) {
    const T density = max(in.z, T(0.0)) * (1 / pi);
    return {finish.color * density, density};
  }
  template <class T>
  static Vec3<T> sample(const Finish<T>& /*finish*/, const Vec3<T>& /*out*/, const T& /*choice*/,
                        const Vec2<T>& u) {
    return sample_cosine(u);
  }
};

}  // namespace beltrace
