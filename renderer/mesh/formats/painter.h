#pragma once

#include <functional>
#include <map>
#include <unordered_map>

#include "mesh/formats/soup.h"

namespace beltrace {

/// How a surface looks at a point.
struct Swatch {
  uint32_t look = 0;
  std::optional<Tint> tint{};
  bool pictured = false;  ///< The tint may do anything between two points.
};

/// Of an undeformed point, and what the vertices carry there.
using Palette = std::function<Swatch(const Vec& rest, const VertexAttributes& attributes)>;

/// Adds coloured triangles to a soup. They are cut where the look changes, and halved until their corners' tints
/// follow the palette. Neighbours agree, so a closed mesh stays closed.
class Painter {
 public:
  explicit Painter(Soup& soup) : soup_(soup) {}

  struct Options {
    double tolerance;  ///< As a share of the mesh's radius.
    bool weld;         ///< Join vertices that were doubled for their normals or materials.
    bool plain;        ///< Each triangle has one look, and its corners' tints say all.
    std::span<const Vec3<float>> corner_normals{};  ///< In place of the mesh's own.
  };

  /// Throws InputError past `max_triangles`.
  void add(const Mesh& mesh, const Transform& to_world, const Palette& palette, const Options& options);

 private:
  struct Point {
    uint32_t id;  ///< Of its position in the soup.
    Vec rest, normal;
    VertexAttributes attributes;
  };
  using Face = std::array<Point, 3>;

  /// Where an edge is split, from its end with the lower id.
  struct Split {
    enum class Kind : uint8_t { none, cut, halving };

    Kind kind = Kind::none;
    double share = 0.5;
    uint32_t id = 0;
  };

  static Point point_between(const Point& a, const Point& b, double share);
  Swatch swatch(const Point& point) const { return (*palette_)(point.rest, point.attributes); }
  double distance(const Point& a, const Point& b) const {
    return length(soup_.positions[a.id] - soup_.positions[b.id]);
  }
  std::vector<uint32_t> add_positions(std::span<const Vec> positions, bool weld);
  Split judge(const Point& a, const Point& b) const;
  /// It is judged the first time that it is met, unless it was made by a cut.
  Split split_of(const Point& a, const Point& b, bool may_judge);
  void refine(const Face& face, bool may_judge);
  void emit(const Face& face);

  Soup& soup_;
  std::optional<Vec> anchor_;  ///< Welding goes by the floats of the offsets from here.
  std::map<std::array<float, 3>, uint32_t> welded_;
  std::unordered_map<uint64_t, Split> splits_;
  const Palette* palette_ = nullptr;
  double tolerance_ = 0;
  bool plain_ = false;
};

}  // namespace beltrace
