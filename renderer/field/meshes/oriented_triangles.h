#pragma once

#include "field/meshes/triangle_tree.h"

namespace beltrace {

/// Triangles, with which way each faces out of the solid that they bound.
struct OrientedTriangles {
  explicit OrientedTriangles(std::span<const TriangleTree::Corners> triangles)
      : tree(triangles), facings(triangles.size(), 1) {}

  /// Twice the area, along the outward normal.
  Vec area_vector(uint32_t triangle) const {
    const auto [a, b, c] = tree.corners(triangle);
    return cross(b - a, c - a) * facings[triangle];
  }
  /// The segment's crossings, each with 1 if it enters the solid. They last until this thread's next call.
  std::span<TriangleTree::Crossing> crossings(const Vec& from, const Vec& to) const {
    thread_local std::vector<TriangleTree::Crossing> found;
    found.clear();
    tree.cross(from, to, found);
    for (TriangleTree::Crossing& crossing : found) crossing.entry *= facings[crossing.triangle];
    return found;
  }
  /// How much the winding number grows from one point to the other.
  int entries(const Vec& from, const Vec& to) const {
    int sum = 0;
    for (const TriangleTree::Crossing& crossing : crossings(from, to)) sum += crossing.entry;
    return sum;
  }

  TriangleTree tree;
  std::vector<int8_t> facings;  ///< 1 if its front is outside, and otherwise -1.
};

}  // namespace beltrace
