// Every margin and floor behind the no-holes promise of docs/mathematics.md. Rays are traced in floats. A margin is
// either rounding, as a share of the numbers that were rounded, or a multiple of a body's tolerance δ.
//
// A body's `size` is how far its detail reaches from its own origin. The counts of roundings are those of the usual
// path through the code, and no proof; the soak tests that they are enough.
#pragma once

#include <algorithm>

namespace beltrace::budget {

/// The relative error after n roundings of floats, to first order: Higham's γₙ.
constexpr double gamma(int n) { return n * 0x1p-24; }

// Rounding, each from those before it.

/// Two floats apart: the least step that surely moves a number.
inline constexpr double least_step = gamma(4);
/// A place along a ray: its length is normalised (5), and scaled and shifted to the ray's parameter and back (4).
inline constexpr double along_ray = gamma(9);
/// The point there, in a body's space: one multiply and add (2), and an affine map (6).
inline constexpr double point = along_ray + gamma(8);
/// The field at that point, which has slope 1: its deformation and its leaf round about as often again. This is the
/// floor in the promise, since no solid that is shallower shows in the field's sign.
inline constexpr double field = 2 * point;
/// Two evaluations of one place, as by a march and then by its description, may differ by this much.
inline constexpr double two_fields = 2 * field;
/// A ray that starts this far from a hit starts on the right side: two fields, and the new origin's own rounding.
inline constexpr double clearance = two_fields + point;
/// What bounds, culling and beams allow, so that they hold all that any evaluation may call solid: a clearance on
/// each side.
inline constexpr double bounds = 2 * clearance;
/// The furthest from the surface that a ray which leaves it may start, beyond δ, and still get a head start.
inline constexpr double head_start = 2 * bounds;
/// Embree's hit is blended from three corners and placed in the world, and the next ray is taken back again.
inline constexpr double triangle = 4 * point;
/// A cone is met by a quadratic, whose terms are the squares of its length. This is a share of that over its
/// radius.
inline constexpr double cone = point;
/// A camera ray against the axis of its beam: each is a `point`.
inline constexpr double beam = 2 * point;
/// The error in the cosine between a ray and a normal. The normal is a field's slope over δ or more.
inline constexpr double cosine = 50 * field;

/// Likewise between a cone's normal and its axis, which short links have from ends that are close in floats.
inline constexpr double cone_lean = 10 * cosine;

// The tolerance.

/// As shares of a radius. At either, the error is under a pixel for a body that fills a picture 4,000 pixels high.
inline constexpr double usual_tolerance = 2e-4;
inline constexpr double usual_mesh_tolerance = 5e-4;
/// For meshes that only frame a picture, or stand in a sketch.
inline constexpr double rough_mesh_tolerance = 4e-3;

/// A flow is computed to within half of the tolerance, and so is traced to within the other half.
inline constexpr double share_beside_flow = 0.5;

/// A carving asks nothing of a ray for a `search` either side of a hit, so its operands' δ is this share of its
/// own.
inline constexpr double finer_in_carving = 1.0 / 3;

/// A thin part of a large body gets a finer tolerance: this share of its thickness.
inline constexpr double share_of_thinnest = 0.05;

/// δ. `understated` is what the field has been divided by. The floor makes a step of δ move every point of the
/// body.
constexpr double delta(double tolerance, double radius, double thinnest, double understated, double size) {
  return std::max(std::min(tolerance * radius, share_of_thinnest * thinnest) / understated, least_step * size);
}

// In multiples of δ.

/// The most of a ray that goes unproved between two samples, and so how far a hit may be from its crossing. Solid
/// that fits in it is no deeper than δ.
inline constexpr double slack = 2;
/// How far either side of a hit its crossing is looked for: the slack, and a quarter more.
inline constexpr double search = 1.25 * slack;
/// A field that is no distance gives no Newton step, so the next ray starts clear of the slack, and half as much
/// more.
inline constexpr double rough_clearance = 1.5 * slack;
/// A hit is refined unless its value and gradient put the surface within these: for a distance, for any other
/// field, and after a search of signs.
inline constexpr double near_smooth = 0.25;
inline constexpr double near_rough = 0.05;
inline constexpr double near_searched = 0.1;

// Under a forward map, in multiples of δ.

/// A point of the solid whose image is this near to a ray counts as on it.
inline constexpr double grain = 0.125;
/// Solid that is less than this nearer than a hit is not looked for. With the grain, it is within the slack.
inline constexpr double not_nearer = 1.5;

/// A fillet leaves the surface under it at an angle that goes as the root of its height, so δ is this much finer.
inline constexpr double finer_in_blend = 8;

// Shares of a radius.

/// Bounds are padded by this, which is several times the usual δ, so that rays enter them outside the solid.
inline constexpr double padding = 1e-3;
/// The least circle from whose signs a normal is found. Rounding then tilts it by under a fiftieth.
inline constexpr double least_circle = 50 * field;

/// A ray that crosses a veil more obliquely than this goes on as if at this cosine, so that it skips little.
inline constexpr double least_crossing_cosine = 1e-3;

// The range of floats. These keep quotients finite, and carry no tolerance.

inline constexpr double tiny = 1e-37;          ///< About the least normal float.
inline constexpr double tiny_length = 1e-30;   ///< Its product with a modest number is still normal.
inline constexpr double least_slope = 1e-20;   ///< A length over it is still finite.
inline constexpr double huge_gradient = 1e36;  ///< Three of them can still be added.

}  // namespace beltrace::budget
