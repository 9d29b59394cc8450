#pragma once

#include "light/materials/metal.h"
#include "light/materials/plastic.h"

namespace beltrace {

/// Partly metal and partly plastic, as glTF's materials are.
struct Alloy {
  template <class T>
  static Scattering<T> evaluate(const Finish<T>& finish, const Vec3<T>& out, const Vec3<T>& in) {
    const Scattering<T> plastic = Plastic::evaluate(finish, out, in);
    const Scattering<T> metal = Metal::evaluate(finish, out, in);
    return {mix(plastic.value, metal.value, finish.metallic), mix(plastic.density, metal.density, finish.metallic)};
  }
  template <class T>
  static Vec3<T> sample(const Finish<T>& finish, const Vec3<T>& out, const T& choice, const Vec2<T>& u) {
    const T rest = (choice - finish.metallic) / max(1.0 - finish.metallic, T(1e-6));
    return select(choice < finish.metallic, Metal::sample(finish, out, choice, u),
                  Plastic::sample(finish, out, rest, u));
  }
};

}  // namespace beltrace
