// Batches of rays and of what they hit.
#pragma once

#include "mesh/vertex_attributes.h"
#include "trace/error_budget.h"
#include "trace/sightlines.h"

namespace beltrace {

inline constexpr uint32_t no_hit = UINT32_MAX;
/// Stands in for infinity as a ray's length.
inline constexpr float far_away = 1e30F;

/// What is known of the surfaces that rays leave. It changes no hit by more than the tolerance, and saves steps.
struct Departures {
  bool known = false;
  Column<uint32_t> target;
  Column<float> rise;            ///< The slope along the ray of that body's field, or less.
  Column<float> second_nearest;  ///< See Surfaces.
};

struct Rays {
  size_t size = 0;
  Columns origin;
  Columns direction;                       ///< Unit vectors.
  Column<float> distance;                  ///< Going in, how far to look. Coming out, how far the hit is.
  const Sightlines* sightlines = nullptr;  ///< If set, ray i is in its beam i modulo their number.
  Departures departures;
  bool is_light = false;  ///< They are shadow rays, or have bounced. See Sides.
  /// If set, each ray ignores this body; or if this target is a mesh, all meshes.
  const Column<uint32_t>* ignored = nullptr;

  Column<uint32_t> target;  ///< Which of the world's targets was hit, or `no_hit`.
  /// On a mesh, the triangle and the barycentric coordinates; for strands, see MeshHit. On a body that is marched,
  /// `u` is 1 if the ray came from outside, and -1 if from inside. On an atlas, twice the item's number, plus 1 if
  /// from inside; and the point of the chart's solid. For a carving, see Carving::march().
  Column<uint32_t> triangle;
  Column<float> u, v, w;
  Column<float> steps;       ///< Evaluations of a field,
  bool counts_steps = true;  ///< if this is set.

  void reserve(size_t n) {
    if (steps.size() >= n + max_lanes) return;
    make_room(n, origin, direction, distance, target, triangle, u, v, w, steps);
    make_room(n, departures.target, departures.rise, departures.second_nearest);
  }
  void take_hit(size_t i, const Rays& other, size_t theirs) {
    distance[i] = other.distance[theirs];
    target[i] = other.target[theirs];
    triangle[i] = other.triangle[theirs];
    u[i] = other.u[theirs];
    v[i] = other.v[theirs];
    w[i] = other.w[theirs];
  }

  void add(const Vec& from, const Vec& towards, double limit = far_away) {
    reserve(size + 1);
    origin.set(size, from);
    direction.set(size, towards);
    distance[size++] = static_cast<float>(limit);
  }
};

/// The surface at each ray's hit. Entries for misses mean nothing.
struct Surfaces {
  Columns position;
  Columns normal;           ///< Out of the solid.
  Columns shading_normal;   ///< Differs on smooth meshes.
  Column<float> margin;     ///< A ray that starts this far along the normal starts clear of the surface.
  Column<float> steepness;  ///< On a body, the length of its field's gradient.
  /// On a convex leaf of a union, how far all the other leaves are, in the undeformed space. On another body, 0.
  Column<float> second_nearest;
  Column<uint32_t> material;
  Columns rest;                              ///< The undeformed point. It is set only for textured materials,
  std::vector<VertexAttributes> attributes;  ///< and so are these. A body's have only `uv`.

  void reserve(size_t n) {
    make_room(n, position, normal, shading_normal, margin, steepness, second_nearest, material, rest);
  }
};

/// For Departures. A ray so near the tangent that rounding may have started it on the other side gets none.
template <class T>
T rise_along(const Vec3<T>& direction, const Vec3<T>& normal, const T& steepness) {
  return (dot(direction, normal) - budget::cosine) * steepness;
}

/// Whether any hit will do, as for a shadow. Then only `target` means anything afterwards.
enum class Query : uint8_t { nearest, any };

}  // namespace beltrace
