#pragma once

#include "light/materials/ggx.h"

namespace beltrace {

/// A GGX dielectric (Walter and others, 2007). The colour tints what passes through, half at each of two faces.
struct Glass {
  template <class T>
  static Scattering<T> evaluate(const Finish<T>& finish, const Vec3<T>& out, const Vec3<T>& in) {
    const Ggx<T> facets{finish.alpha};
    const auto reflects = in.z > 0.0;
    const T eta = select(reflects, T(1.0), finish.eta);
    const Vec3<T> sum = out + in * eta;
    const Vec3<T> facet = normalize(sum) * sign(sum.z);
    const T cos_out = dot(out, facet);
    const T cos_in = dot(in, facet);

    const T reflected = fresnel(abs(cos_out), finish.eta);
    const T spread = square(eta) * abs(cos_in) / length_squared(sum);  // Facet normals a unit of solid angle.
    const T density = facets.visible(out, facet) * cos_out * spread * select(reflects, reflected, 1.0 - reflected);
    const Vec3<T>& c = finish.color;
    // Radiance is concentrated by η² in the denser medium.
    const Vec3<T> tint = select(reflects, splat(T(1.0)), Vec3<T>{sqrt(c.x), sqrt(c.y), sqrt(c.z)} / square(eta));
    return select(cos_out > 0.0 && cos_in * in.z > 0.0,
                  Scattering<T>{tint * (density * facets.unshadowed(out, in) * finish.makeup), density},
                  Scattering<T>::none());
  }

  template <class T>
  static Vec3<T> sample(const Finish<T>& finish, const Vec3<T>& out, const T& choice, const Vec2<T>& u) {
    const Vec3<T> facet = Ggx<T>{finish.alpha}.sample(out, u);
    const auto reflects = choice < fresnel(abs(dot(out, facet)), finish.eta);
    const Vec3<T> in = select(reflects, reflect(out, facet), refract(out, facet, finish.eta));
    return select(reflects != (in.z > 0.0), splat(T(0.0)), in);
  }
};

}  // namespace beltrace
