#pragma once

#include "light/materials/metal.h"

namespace beltrace {

/// A pane with no thickness. What it reflects leaves as from a white conductor, and the rest goes straight on,
/// tinted.
struct ThinGlass : Metal {
  static constexpr BsdfFlags flags{.mirror = true, .transmits = true, .thin = true};

  ThinGlass(double roughness, double ior) : Metal(roughness), ior(ior) {}

  double ior;

  /// It reflects 2F / (1 + F), counting the light that goes back and forth inside it.
  template <class T>
  void apply(MaterialPoint<T>& point, const T& cosine, const MaskOf<T>& inside) const {
    Metal::apply(point, cosine, inside);
    const T once = fresnel(cosine, T(ior));
    point.opacity = point.opacity * once * 2.0 / (1.0 + once);
    point.veil = point.bsdf.color;
    point.bsdf.color = splat(T(1.0));
  }
};

}  // namespace beltrace
