// Dividing a solid into boxes, over each of which a mapping is nearly linear.
#pragma once

#include <functional>

#include "field/cover.h"
#include "field/maps/mapping.h"

namespace beltrace {

/// A range that holds a solid's field over the box with this centre and half these edges.
using Occupancy = std::function<Interval(const Vec& centre, const Vec& half)>;

struct MapCell {
  Vec centre, half;
  Vec3<BoxForm<double>> image{};
  Interval field{};

  bool has_solid() const { return !(field.low >= 0); }
  /// Infinite if nothing is known.
  double error() const {
    const double all = length(error_of(image));
    return all < infinity ? all : infinity;
  }
  /// How far its image reaches from its middle, along a unit vector.
  double reach(const Vec& direction) const { return dot(direction, image).radius(); }
  /// Of its image, along each of its own axes.
  Vec lengths() const {
    return {length(slope_of(image, 0)), length(slope_of(image, 1)), length(slope_of(image, 2))};
  }
  /// The first half or the second.
  MapCell halved(int axis, int which) const;
};

/// A solid and where it is taken.
struct MappedSolid {
  Mapping mapping;
  Bounds bounds;
  Occupancy occupancy;

  /// Finds the fields of the cells, and the images of those that have solid.
  void evaluate(std::span<MapCell> cells) const;
};

/// Lengths are shares of the radius of the whole image.
struct CellSizes {
  double error;
  double on_surface;  ///< The reach of one that the surface passes through.
  size_t count;       ///< Past so many, they are left larger.
};

/// The cells that may have solid, all with finite images. Throws InputError, giving the point, if the mapping is
/// undefined in the solid, or has a pole or a jump there.
std::vector<MapCell> divide(const MappedSolid& solid, const CellSizes& sizes);

/// Of the image, to about a thousandth.
Cover cover_of(const MappedSolid& solid, const std::vector<MapCell>& cells);

}  // namespace beltrace
