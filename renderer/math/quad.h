#pragma once

#include <cstring>

namespace beltrace {

/// Four floats in one register, which every processor has. It is for loops over tables, in code that is compiled
/// once. Rays use Lanes.
using Quad [[gnu::vector_size(16)]] = float;

inline Quad quad_of(float x) { return Quad{x, x, x, x}; }
inline Quad quad_at(const float* four) {
  Quad quad;
  std::memcpy(&quad, four, sizeof quad);
  return quad;
}
/// These give b if either is NaN.
inline Quad least(Quad a, Quad b) { return a < b ? a : b; }
inline Quad greatest(Quad a, Quad b) { return a > b ? a : b; }

}  // namespace beltrace
