#pragma once

#include "light/sampling.h"

namespace beltrace {

/// A material's parameters at one point.
///
/// A kind of material works in a frame whose z is the normal on the side of `out`, towards the viewer. It offers
///   evaluate(finish, out, in)            the Scattering for light that comes from `in`;
///   sample(finish, out, choice, square)  a direction `in` with that density, or one whose density is not positive.
template <class T>
struct Finish {
  Vec3<T> color;
  T alpha;           ///< GGX's width: the roughness squared.
  T eta;             ///< The index of refraction beyond the surface over that before it.
  T makeup = 1.0;    ///< For metal and glass: 1 over their FacetAlbedo from `out`.
  T metallic = 0.0;  ///< Of an alloy.
};

template <class T>
struct Scattering {
  Vec3<T> value;  ///< The BSDF times |cos| of `in`.
  T density;

  friend Scattering select(const MaskOf<T>& condition, const Scattering& a, const Scattering& b) {
    return {select(condition, a.value, b.value), select(condition, a.density, b.density)};
  }
  static Scattering none() { return {splat(T(0.0)), T(0.0)}; }
};

}  // namespace beltrace
