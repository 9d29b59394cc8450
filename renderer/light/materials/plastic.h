#pragma once

#include "light/materials/ggx.h"

namespace beltrace {

/// A clear GGX coat on a diffuse colour. The colour gets what the coat lets through, going in and coming out.
struct Plastic {
  template <class T>
  static Scattering<T> evaluate(const Finish<T>& finish, const Vec3<T>& out, const Vec3<T>& in) {
    const Ggx<T> facets{finish.alpha};
    const T eta = index(finish);
    const Vec3<T> half = normalize(out + in);
    const T coat_density = facets.visible(out, half) * 0.25;
    const T coat = coat_density * facets.unshadowed(out, in) * fresnel(abs(dot(out, half)), eta);

    const T reflected = fresnel(out.z, eta);
    // Over the hemisphere: Kulla and Conty's fit.
    const T mean_reflected = (eta - 1.0) / (eta * 1.00071 + 4.08567);
    const T base_density = in.z * (1 / pi);
    const T base = base_density * (1.0 - reflected) * (1.0 - fresnel(abs(in.z), eta)) / (1.0 - mean_reflected);
    const T density = mix(base_density, coat_density, coat_chance(finish, reflected));
    return select(in.z > 0.0, Scattering<T>{finish.color * base + splat(coat), density}, Scattering<T>::none());
  }

  /// The square itself is parted between the two lobes, so that each one's samples stay stratified.
  template <class T>
  static Vec3<T> sample(const Finish<T>& finish, const Vec3<T>& out, const T& /*choice*/, Vec2<T> u) {
    const T chance = coat_chance(finish, fresnel(out.z, index(finish)));
    const auto on_coat = u.y < chance;
    u.y = select(on_coat, u.y, u.y - chance) / select(on_coat, chance, 1.0 - chance);
    return select(on_coat, reflect(out, Ggx<T>{finish.alpha}.sample(out, u)), sample_cosine(u));
  }

 private:
  /// The coat is on both sides of a sheet.
  template <class T>
  static T index(const Finish<T>& finish) {
    return max(finish.eta, reciprocal(finish.eta));
  }
  template <class T>
  static T coat_chance(const Finish<T>& finish, const T& reflected) {
    return max(reflected / (reflected + (1.0 - reflected) * largest(finish.color) + 1e-9), T(0.125));
  }
};

}  // namespace beltrace
