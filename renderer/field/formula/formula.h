#pragma once

#include "field/formula/expression.h"
#include "field/formula/tape.h"

namespace beltrace {

/// The solid where an expression is defined and negative, or a sheet round its zeros; cut to a ball.
struct Formula {
  Expression expression;
  double radius = 1;
  double thickness = 0;
};

struct CompiledFormula {
  Tape field;  ///< Negative in the solid. Multiplying the expression by a positive constant does not change it.
  Tape side;   ///< Negative on the back: the side f < 0 of a sheet, or where the ball cuts a solid.
};

/// With `as_distance`, the field is the distance to first order, as a smooth blend needs. That costs a gradient.
CompiledFormula compile(Formula formula, bool as_distance);

}  // namespace beltrace
