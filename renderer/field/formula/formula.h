#pragma once

#include "field/formula/expression.h"
#include "field/formula/tape.h"
#include "field/shape.h"

namespace beltrace {

/// The solid where an expression is defined and negative, or a sheet round its zeros; cut to a ball, a box or a
/// cell.
struct Formula {
  Expression expression;
  double radius = 1;
  double thickness = 0;                  ///< The greatest, if it varies.
  std::optional<Vec> box{};              ///< Its full edge lengths, in place of the ball.
  std::optional<Parallelepiped> cell{};  ///< In place of either.
  struct Varying {
    Graph::Id term;
    double least;  ///< Of those that matter.
  };
  std::optional<Varying> varying_thickness{};
  Identity identity{};

  /// What it is cut to, grown by `margin`. For a cell, it is a box as large.
  Solid cut(double margin = 0) const;
  Bounds bounds(double margin = 0) const { return cell ? cell->bounds(margin) : cut(margin).bounds(); }
  /// The size of its finest parts, as far as that is known.
  double thinnest() const;
};

/// The solid is where both `field` and `cut` are negative.
struct CompiledFormula {
  Tape field;
  Tape cut;
  std::optional<double> cut_radius2{};  ///< If `cut` is just x² + y² + z² less this, which is quicker with no tape.
  std::optional<Tape> side;             ///< Of a sheet: it has the sign of f.
  double reach = 0;                     ///< Past this value of `cut`, `field` does not matter. 0 if only signs do.
  double ceiling = 0;                   ///< With a reach, `field` is never greater than this in magnitude.
  bool has_poles = false;               ///< Where the gradient points into the solid.
};

/// With a `reach` of 0, only the signs of the tapes mean anything. Otherwise they are distances, to first order,
/// that far from the solid, as a smooth blend needs. That costs a gradient.
CompiledFormula compile(Formula formula, double reach);

/// 1 if the values of its grids show f to be positive wherever it is defined, -1 if negative, and otherwise 0.
int sign_by_its_grids(const Formula& formula);

/// Whether it is solid all over the surface of its cut, which then hides whatever is within.
bool fills_its_cut(const Formula& formula);

}  // namespace beltrace
