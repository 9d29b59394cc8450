#pragma once

#include <array>
#include <vector>

#include "math/bounds.h"
#include "mesh/vertex_attributes.h"
#include "system/fingerprint.h"

namespace beltrace {

inline constexpr size_t max_triangles = 20'000'000;

/// A round tube about a run of a mesh's vertices.
struct Strand {
  enum class Ends : uint8_t { flat, round, joined };

  /// The disc that closes a flat end, and how many vertices' balls it cuts through. With none, the end is traced
  /// round.
  struct Cap {
    float radius = 0;
    uint32_t depth = 0;
  };

  uint32_t first, last;
  Ends ends;
  std::array<Cap, 2> caps{};

  uint32_t end(size_t which) const { return which == 0 ? first : last; }
};

/// Which sides of a mesh's faces rays meet.
enum class Sides : uint8_t {
  both,
  front,   ///< The eye sees through the backs. Light meets both sides.
  inward,  ///< Likewise, on a shell that faces inwards, as for an outline. Light passes through it.
};

/// Triangles, anticlockwise seen from outside; or else strands, whose vertices are on their spines.
struct Mesh {
  using Triangle = std::array<uint32_t, 3>;

  std::vector<Vec3<float>> positions;
  std::vector<Triangle> triangles;
  std::vector<Vec3<float>> normals;     ///< One a vertex, or none for flat shading.
  std::vector<Vec2<float>> uvs;         ///< One a vertex, or none.
  std::vector<Vec2<float>> second_uvs;  ///< Likewise.
  std::vector<Tint> tints;              ///< Likewise.
  std::vector<Tint> back_tints;         ///< One a vertex, or none if both sides have `tints`.
  std::vector<Vec3<float>> rest;  ///< Positions before deformation, for textures; or none if they are the same.
  Vec origin;  ///< What was taken from a far file's positions to fit them in floats. Textures add it back.
  Sides sides = Sides::both;
  std::vector<Strand> strands;
  std::vector<uint32_t> links;               ///< The first vertex of each of their straight pieces.
  std::vector<uint32_t> knuckles;            ///< Their vertices whose balls show: round ends, and corners.
  std::vector<float> radii;                  ///< One for each of their vertices,
  std::vector<std::array<float, 4>> frames;  ///< and likewise, as w, x, y and z.
  Identity identity{};

  size_t primitives() const { return triangles.size() + links.size() + knuckles.size(); }
  Quaternion frame(uint32_t vertex) const {
    const auto [w, x, y, z] = frames[vertex];
    return {w, {x, y, z}};
  }
  /// Out of a strand's start or end.
  Vec outwards(const Strand& strand, size_t end) const {
    return rotate(z_axis * (end == 0 ? -1 : 1), frame(strand.end(end)));
  }

  Vec position(uint32_t vertex) const { return positions[vertex].as<double>(); }
  VertexAttributes attributes(uint32_t vertex, bool behind = false) const {
    return {uvs.empty() ? Vec2<float>() : uvs[vertex], second_uvs.empty() ? Vec2<float>() : second_uvs[vertex],
            tints.empty() ? Tint() : (behind && !back_tints.empty() ? back_tints : tints)[vertex]};
  }
  /// Twice the area, along the outward normal.
  Vec area_vector(const Triangle& t) const {
    return cross(position(t[1]) - position(t[0]), position(t[2]) - position(t[0]));
  }
  Bounds bounds() const;
};

}  // namespace beltrace
