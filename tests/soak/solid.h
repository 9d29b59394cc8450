// A scene's one object, as the manual defines it, in doubles.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "soak/space.h"

namespace model {

struct Sample {
  double value = 0;  ///< Negative inside.
  int paint = 0;
  bool is_fold = false;  ///< What is within a solid shows there, and the model has no paint for that.

  bool shows(int other) const { return is_fold || paint == other; }
};

/// A point that a map takes to a given one. It counts only if `barrier` is negative, and that passes smoothly
/// through 0 at a fold, so that the field has the fold's normal there.
struct Source {
  Point point;
  double barrier = -1e300;
};

struct Warp {
  std::string text;
  std::function<Point(Point)> undo;
  std::function<Point(Point)> apply;                    ///< Roughly will do: it is only for finding the solid.
  std::function<std::vector<Source>(Point)> sources{};  ///< All of them, in place of `undo`.
  double thickens = 1;                                  ///< The most that it does, on the whole.
  bool is_approximate = false;  ///< It is promised only to the tolerance, however thin the solid is.
};

struct Solid {
  enum class Kind : uint8_t { leaf, unite, intersect, subtract };

  Kind kind = Kind::leaf;
  std::string keys{};  ///< Its own, in YAML.
  /// Of a leaf: its value, with paint 0 on its front and 1 on its back; a box round it; and its thinnest part.
  std::function<Sample(Point)> shape{};
  Point half{};
  double thinnest = 0;
  std::string field{};  ///< What it needs under the scene's `fields`.
  std::vector<Solid> members{};
  double smooth = 0;

  std::vector<Warp> warps{};
  Point scale{1, 1, 1};
  Point axis{0, 0, 1};
  double angle = 0;
  Point offset{};

  /// Numbers the paints and works out the matrices. Call it once, on the root.
  void finish();
  /// Paint n has the colour [n / paint_scale, 0.5, 0.5].
  std::string yaml(bool glass) const;
  /// The lines of all its fields.
  std::string fields() const;
  static constexpr double paint_scale = 4096;

  /// In the parent's space. Each `sheet` but 0 takes just one of each map's sources.
  Sample at(Point p, size_t sheet = 0) const;
  /// In its own space, under so many of its warps.
  Sample warped(Point p, size_t count, size_t sheet) const;
  /// How many sheets there are.
  size_t sheets() const;
  /// Somewhere in or near one of its leaves.
  Point point_near(Dice& dice) const;

  /// What the promise depends on, in the world.
  struct Measures {
    std::vector<double> thickness;  ///< For each paint: of the leaf that has it,
    std::vector<double> thinnest;   ///< and the least of those in its body.
    double coarsest = 0;            ///< The greatest length that one part in one of any space's coordinates is.
  };
  /// Unless it is glass, each member of a plain union is a body.
  Measures measures(bool glass) const;

  // Set by finish().
  Matrix to_own{}, to_parent{};
  double value_scale = 1;
  int first_paint = 0;
};

}  // namespace model
