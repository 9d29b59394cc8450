// The table of shapes. To add one, write its header as shapes/traits.h says, and name it here; then give it keys in
// scene/types/solids.cpp.
#pragma once

#include <variant>

#include "field/shapes/belt.h"
#include "field/shapes/box.h"
#include "field/shapes/capsule.h"
#include "field/shapes/cylinder.h"
#include "field/shapes/julia.h"
#include "field/shapes/plane.h"
#include "field/shapes/polyhedron.h"
#include "field/shapes/sphere.h"
#include "field/shapes/torus.h"

namespace beltrace {

using Shape = std::variant<Sphere, Box, Belt, Cylinder, Capsule, Torus, Plane, Polyhedron, Julia>;

/// A shape with its sizes.
struct Solid {
  Shape shape;
  Sizes<double> sizes{};

  ShapeTraits traits() const {
    return std::visit([](const auto& kind) { return kind.traits; }, shape);
  }

  Bounds bounds() const {
    return std::visit([&](const auto& kind) { return kind.bounds(sizes); }, shape);
  }
  /// Bounds on where its distance is under `level`.
  Bounds sublevel(double level) const {
    return std::visit(
        [&](const auto& kind) {
          if constexpr (requires { kind.sublevel(sizes, level); }) return kind.sublevel(sizes, level);
          return bounds().padded(level);
        },
        shape);
  }
  double distance(const Vec& p) const {
    return std::visit(
        [&]<class Kind>(const Kind& kind) {
          if constexpr (AnswersBatches<Kind>) {
            double found = 0;
            kind.distances(std::span(&p, 1), sizes, &found);
            return found;
          } else {
            return kind.distance(p, sizes);
          }
        },
        shape);
  }
  double thinnest() const {
    return std::visit(
        [&](const auto& kind) {
          if constexpr (requires { kind.thinnest(sizes); }) return kind.thinnest(sizes);
          return smallest(bounds().high - bounds().low);
        },
        shape);
  }
  /// The shape's own texture coordinates, or else its bounds seen along z.
  Vec2<double> uv(const Vec& p) const {
    return std::visit(
        [&](const auto& kind) -> Vec2<double> {
          if constexpr (requires { kind.uv(p, sizes); }) {
            return kind.uv(p, sizes);
          } else {
            const Vec half = kind.bounds(sizes).high;
            return {0.5 + 0.5 * p.x / half.x, 0.5 + 0.5 * p.y / half.y};
          }
        },
        shape);
  }
};

}  // namespace beltrace
