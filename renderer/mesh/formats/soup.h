// What the formats have in common: faces whose corners pick from lists.
#pragma once

#include <limits>

#include "field/node.h"
#include "mesh/formats/look.h"
#include "mesh/mesh.h"

namespace beltrace {

struct Soup {
  static constexpr uint32_t none = UINT32_MAX;

  struct Corner {
    uint32_t position;
    uint32_t normal = none;
    uint32_t uv = none;
    uint32_t tint = none;
  };
  /// It has the next `size` corners, anticlockwise.
  struct Face {
    uint32_t size;
    uint32_t look = none;
  };

  /// It has the next `size` of `line_corners`. One alone is a dot.
  struct Line {
    uint32_t size;
    float weight = 1;  ///< Multiplies its radius.
  };

  Quaternion point(uint32_t position) const {
    return {position < fourths.size() ? fourths[position] : 0, positions[position]};
  }
  /// A NaN, as where a measurement is missing. Whatever touches it is left out.
  bool is_gap(uint32_t position) const { return std::isnan(dot(point(position), point(position))); }
  bool has_gaps() const;
  /// Calls `visit` with the position of each corner, of faces and of lines, but for gaps. Any other may be
  /// anything.
  void each_used(const auto& visit) const {
    for (const auto* list : {&corners, &line_corners}) {
      for (const Corner& corner : *list) {
        if (!is_gap(corner.position)) visit(corner.position);
      }
    }
  }
  /// The same corner with a tint and UVs of its own, which are a share of the way to those of a corner of `other`.
  Corner blended(Corner corner, const Soup& other, const Corner& theirs, float share);
  /// What a corner lacks is 0, or white.
  VertexAttributes attributes(const Corner& corner) const;
  Tint back_tint(const Corner& corner) const;
  bool has_normal(const Corner& corner) const;

  std::vector<Vec> positions;
  std::vector<double> fourths;  ///< Beside `positions`. Those that it lacks are 0.
  std::vector<Vec3<float>> normals;
  std::vector<Vec2<float>> uvs;
  std::vector<Vec2<float>> second_uvs;  ///< Beside `uvs`. Those that it lacks are 0.
  std::vector<Tint> tints;
  std::vector<Tint> back_tints;  ///< Beside `tints`. Those that it lacks are the same.
  std::vector<Look> looks;
  std::vector<Corner> corners;
  std::vector<Face> faces;
  std::vector<Corner> line_corners;
  std::vector<Line> lines;
};

/// Adds an item to one of a soup's lists, and returns its index.
template <class Item>
uint32_t push(std::vector<Item>& list, const std::type_identity_t<Item>& item) {
  list.push_back(item);
  return static_cast<uint32_t>(list.size() - 1);
}

inline MeshShape shape_of(Mesh mesh) {
  const auto shared = std::make_shared<const Mesh>(std::move(mesh));
  return {shared, shared->bounds(), Fingerprint::of(shared)};
}

/// The part of a mesh file that has one material.
struct Piece {
  MeshShape shape;
  std::optional<Look> look;  ///< If the file gives it colours.
  bool has_alpha = false;    ///< Some of its tints do.
};

/// What to take from positions within these bounds, so that floats keep their shape.
Vec origin_for(const Bounds& bounds);

/// Cuts the faces into triangles, and sorts them by look. Normals that are missing or unusable are made, smooth
/// except across edges sharper than `crease`, in degrees.
std::vector<Piece> assemble(const Soup& soup, double crease);

inline constexpr float no_alpha = std::numeric_limits<float>::quiet_NaN();

/// Turns tints from sRGB levels, of which `top` is white, to linear colours. A `top` of 0 is 1, or 255 if some
/// level is past that. An alpha of `no_alpha` becomes 1.
void decode_tints(std::span<Tint> tints, double top = 0);

}  // namespace beltrace
