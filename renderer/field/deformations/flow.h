#pragma once

#include "field/deformations/map.h"

namespace beltrace {

/// Follows a velocity, which is given for each time, from 0 to `duration`, by equal steps of the classical
/// Runge–Kutta method. They are enough to take the solid's points to well within `tolerance` of where the true flow
/// does, as a share of its radius. Throws InputError if no number of them will do.
///
/// Ranges grow loose through many steps, so where it can be, the result is traced from a table that is as close.
Map flow_along(const std::function<VectorFormula(double)>& velocity, double duration, const Cover& solid,
               double tolerance);

}  // namespace beltrace
