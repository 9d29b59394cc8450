// A kind of material holds its own parameters. It works in a frame whose z is the normal on the side of `wo`, which
// points to the viewer. It offers:
//
//   flags                              Its BsdfFlags.
//   apply(point, cosine, inside)       Puts its parameters into a MaterialPoint, for a `wo` whose z is `cosine`.
//   evaluate(bsdf, wo, wi)             The Scattering of light that comes from `wi`.
//   sample(bsdf, wo, choice, u, lanes) A `wi` drawn with that pdf, or one whose pdf is not positive.
//   Bsdf                               The kind that has those last two: itself, or one that it derives from.
#pragma once

#include "light/sampling.h"

namespace beltrace {

struct BsdfFlags {
  bool mirror = false;     ///< It has no diffuse lobe, and so looks black unless rays go on from it.
  bool transmits = false;  ///< One can see into it.
  bool thin = false;       ///< What it transmits goes straight on, shadow rays too.
  bool catcher = false;    ///< The camera sees the background here, darkened by shadows.
};

/// Each lane has its own, so that one call of a BSDF serves all the materials of its kind.
template <class T>
struct BsdfParameters {
  Vec3<T> color;
  T alpha = 1.0;         ///< GGX's width: the roughness squared.
  T eta = 1.5;           ///< The index of refraction beyond the surface over that before it.
  T compensation = 1.0;  ///< Puts back the energy that meets several facets: 1 over the FacetAlbedo from `wo`.
  T under_coat = 1.0;    ///< Scales a plastic's base by what its coat leaves: see FacetAlbedo.
  T metallic = 0.0;      ///< The share of an alloy that is metal.

  friend BsdfParameters select(const MaskOf<T>& these, const BsdfParameters& a, const BsdfParameters& b) {
    return {select(these, a.color, b.color),
            select(these, a.alpha, b.alpha),
            select(these, a.eta, b.eta),
            select(these, a.compensation, b.compensation),
            select(these, a.under_coat, b.under_coat),
            select(these, a.metallic, b.metallic)};
  }
};

/// A material at one point, seen from one direction.
template <class T>
struct MaterialPoint {
  BsdfParameters<T> bsdf;
  Vec3<T> emission;
  T opacity;                     ///< The chance that a ray does not go straight through,
  Vec3<T> veil = splat(T(1.0));  ///< and the tint on one that does.
  T roughness_scale = 1.0;       ///< What textures multiply the material's own numbers by.
  T metallic_scale = 1.0;
};

template <class T>
struct Scattering {
  Vec3<T> value;  ///< The BSDF times |cos| of `wi`.
  T pdf;

  friend Scattering select(const MaskOf<T>& condition, const Scattering& a, const Scattering& b) {
    return {select(condition, a.value, b.value), select(condition, a.pdf, b.pdf)};
  }
  static Scattering none() { return {splat(T(0.0)), T(0.0)}; }
};

}  // namespace beltrace
