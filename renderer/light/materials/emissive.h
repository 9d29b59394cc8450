#pragma once

#include "light/materials/finish.h"

namespace beltrace {

/// Gives light from both sides, and reflects none.
struct Emissive {
  template <class T>
  static Scattering<T> evaluate(const Finish<T>& /*finish*/, const Vec3<T>& /*out*/, const Vec3<T>& /*in*/) {
    return Scattering<T>::none();
  }
  template <class T>
  static Vec3<T> sample(const Finish<T>& /*finish*/, const Vec3<T>& out, const T& /*choice*/,
                        const Vec2<T>& /*u*/) {
    return out;
  }
};

}  // namespace beltrace
