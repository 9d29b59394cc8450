#pragma once

#include "light/materials/ggx.h"

namespace beltrace {

/// A GGX conductor. The colour is its reflectance head on, which rises to white by Schlick's curve.
struct Metal {
  template <class T>
  static Scattering<T> evaluate(const Finish<T>& finish, const Vec3<T>& out, const Vec3<T>& in) {
    const Ggx<T> facets{finish.alpha};
    const Vec3<T> half = normalize(out + in);
    const T density = facets.visible(out, half) * 0.25;
    const T grazing = max(1.0 - dot(out, half), T(0.0));
    const Vec3<T> once = mix(finish.color, splat(T(1.0)), square(square(grazing)) * grazing);
    // Light that meets more facets is tinted once more.
    const Vec3<T> tint = once + once * finish.color * (finish.makeup - 1.0);
    return select(in.z > 0.0, Scattering<T>{tint * (density * facets.unshadowed(out, in)), density},
                  Scattering<T>::none());
  }
  template <class T>
  static Vec3<T> sample(const Finish<T>& finish, const Vec3<T>& out, const T& /*choice*/, const Vec2<T>& u) {
    return reflect(out, Ggx<T>{finish.alpha}.sample(out, u));
  }
};

}  // namespace beltrace
