// Special functions, in terms of a graph's operations. Each throws InputError if an order will not do.
#pragma once

#include "field/formula/functions.h"

namespace beltrace {

/// ylm(l, m): real and orthonormal, of the direction of (x, y, z), with no Condon–Shortley sign.
Graph::Id spherical_harmonic(Expression& e, Function::Arguments a);
/// laguerre(n, a, x).
Graph::Id laguerre(Expression& e, Function::Arguments a);
/// besselj(n, x).
Graph::Id bessel_j(Expression& e, Function::Arguments a);
Graph::Id error_function(Expression& e, Function::Arguments a);
/// noise(x, y, z): smooth, within ±1, and with features about a unit wide.
Graph::Id noise(Expression& e, Function::Arguments a);

}  // namespace beltrace
