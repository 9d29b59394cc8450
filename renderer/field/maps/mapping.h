#pragma once

#include <memory>
#include <optional>

#include "field/formula/tape.h"
#include "field/maps/ellipsoid.h"
#include "field/maps/lattice.h"
#include "field/maps/vector_formula.h"
#include "simd/scratch.h"

namespace beltrace {

/// A function from space to space, for any number type: formulas and affine maps, one after another. The default
/// moves nothing.
class Mapping {
 public:
  Mapping() = default;
  explicit Mapping(const Transform& transform);
  /// With a `region`, it is made fit for floats there.
  explicit Mapping(VectorFormula formula, const std::optional<Bounds>& region = {});
  /// Many small steps, whose ranges are kept from growing faster than the truth does.
  explicit Mapping(std::vector<VectorFormula> steps);

  Mapping then(const Mapping& next) const;
  /// For one of many steps: the same, read from a table.
  Mapping tabulated(Lattice table) const;

  /// Puts each point's image in its place.
  template <class T>
  void apply(std::span<Vec3<T>> points) const {
    for (const Stage& stage : stages_) {
      if (stage.steps.empty()) {
        for (Vec3<T>& p : points) p = stage.transform.point(p);
        continue;
      }
      if (stage.table) {
        look_up(*stage.table, points);
        continue;
      }
      if constexpr (is_affine_form<T>) {
        if (stage.steps.size() > 1) {
          carry(stage, points);
          continue;
        }
      }
      for (const auto& step : stage.steps) step->map(points);
    }
  }
  template <class T>
  Vec3<T> operator()(Vec3<T> p) const {
    apply<T>({&p, 1});
    return p;
  }

  /// Its Jacobian at a point, with the point's image for the offset.
  Transform tangent_at(const Vec& p) const;
  /// The Jacobian's.
  Expression determinant() const;
  /// Whether it takes no root or logarithm of a negative number there.
  bool is_defined_at(Vec p) const;
  /// Whether any of its terms may jump in a box, or have a pole. It may be continuous all the same.
  bool may_jump(Vec3<BoxForm<double>> box) const;
  bool may_jump_anywhere() const;
  /// A bound, to first order, on the error that floats make in each coordinate of a point's image.
  double rounding_at(const Vec& p) const;
  /// How many formulas and tables a point goes through.
  size_t step_count() const;

 private:
  struct Step {
    Step(VectorFormula given, const std::optional<Bounds>& region);

    template <class T>
    void map(std::span<Vec3<T>> points) const {
      constexpr bool in_doubles = std::is_same_v<T, double> || std::is_same_v<T, Dual<double>>;
      (in_doubles ? exact : for_floats).map(points, [](Op, T*) {});
    }

    VectorFormula formula;
    Tape exact, for_floats;
    std::optional<Tape> least_of_domain;
    bool may_jump = false;
  };
  struct Stage {
    Transform transform{};  ///< If it has no steps.
    std::vector<std::shared_ptr<const Step>> steps{};
    std::shared_ptr<const Lattice> table{};  ///< It stands in for the steps.
  };

  template <class T>
  [[gnu::flatten]] static void look_up(const Lattice& table, std::span<Vec3<T>> points) {
    for (Vec3<T>& p : points) p = table(p);
  }

  /// An error that is a box grows at every turn, as the box that holds it does. An ellipsoid only turns. Each
  /// step's own form, over a box that holds all, gives the matrix that carries the slopes and the ellipsoid.
  template <class T, class Slopes>
  static void carry(const Stage& stage, std::span<Vec3<AffineForm<T, Slopes>>> points) {
    const size_t n = points.size();
    Scratch<Ellipsoid<T>> errors(n);
    Scratch<Vec3<BoxForm<T>>> boxes(n);
    Scratch<Vec3<T>> halves(n);
    for (size_t i = 0; i < n; ++i) errors[i] = Ellipsoid<T>().plus_box(error_of(points[i]));
    for (const auto& step : stage.steps) {
      for (size_t i = 0; i < n; ++i) {
        const auto& [x, y, z] = points[i];
        halves[i] = Vec3<T>{spread(x.slope), spread(y.slope), spread(z.slope)} + errors[i].reach();
        boxes[i] = box_around(centre_of(points[i]), halves[i]);
      }
      step->map(std::span(boxes.data(), n));
      for (size_t i = 0; i < n; ++i) carry_one(boxes[i], halves[i], points[i], errors[i]);
    }
    for (size_t i = 0; i < n; ++i) {
      for (int axis = 0; axis < 3; ++axis) points[i][axis].error = errors[i].reach()[axis];
    }
  }

  template <class T, class Slopes>
  [[gnu::flatten]] static void carry_one(const Vec3<BoxForm<T>>& image, const Vec3<T>& half,
                                         Vec3<AffineForm<T, Slopes>>& p, Ellipsoid<T>& error) {
    const Vec3<T> least = max(half, splat(T(1e-30)));
    const Vec3<T> per_half{reciprocal(least.x), reciprocal(least.y), reciprocal(least.z)};
    const Vec3<Vec3<T>> rows{image.x.slope * per_half, image.y.slope * per_half, image.z.slope * per_half};
    const auto moved = [&](const BoxForm<T>& form, const Vec3<T>& row) -> AffineForm<T, Slopes> {
      return {form.centre, p.x.slope * row.x + p.y.slope * row.y + p.z.slope * row.z, T(0.0)};
    };
    p = {moved(image.x, rows.x), moved(image.y, rows.y), moved(image.z, rows.z)};
    error = error.times(rows).plus_box(error_of(image));
  }

  std::vector<Stage> stages_;
};

}  // namespace beltrace
