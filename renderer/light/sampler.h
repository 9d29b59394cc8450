// Owen-scrambled Sobol points, by hashing (Burley, 2020). W is uint32_t or a register of them.
#pragma once

#include "math/vec.h"
#include "simd/record.h"

namespace beltrace {

template <class W>
W hash(W x) {
  x = (x ^ (x >> 16U)) * W(0x7feb352dU);
  x = (x ^ (x >> 15U)) * W(0x846ca68bU);
  return x ^ (x >> 16U);
}

template <class W>
W reverse_bits(W x) {
  const auto swap = [&](unsigned shift, uint32_t mask) { x = ((x >> shift) & W(mask)) | ((x & W(mask)) << shift); };
  swap(1, 0x55555555U);
  swap(2, 0x33333333U);
  swap(4, 0x0f0f0f0fU);
  swap(8, 0x00ff00ffU);
  return (x >> 16U) | (x << 16U);
}

/// A permutation in which each bit depends only on those below it. On reversed digits, that is Owen's scrambling.
template <class W>
W permute_upwards(W x, W seed) {
  x = x ^ (x * W(0x3d20adeaU));
  x = (x + seed) * ((seed >> 16U) | W(1U));
  x = x ^ (x * W(0x05526c56U));
  return x ^ (x * W(0x53a22864U));
}

/// The samples of one pixel. Each pair of dimensions is a (0, 2)-sequence, shuffled apart from the other pairs.
template <class W>
struct Sampler {
  W seed;
  W reversed_index;

  /// In [0, 1)².
  auto point(uint32_t pair) const {
    const W key = hash(seed + W(pair * 0x9e3779b9U));
    const W index = reverse_bits(permute_upwards(reversed_index, key));
    // With the digits reversed, Sobol's first matrix is the identity and the second is Pascal's triangle mod 2.
    W pascal = index;
    const auto fold = [&](unsigned shift, uint32_t mask) { pascal = pascal ^ ((pascal >> shift) & W(mask)); };
    fold(1, 0x55555555U);
    fold(2, 0x33333333U);
    fold(4, 0x0f0f0f0fU);
    fold(8, 0x00ff00ffU);
    fold(16, 0x0000ffffU);
    const auto scrambled = [](W digits, W own_key) {
      return to_number(reverse_bits(permute_upwards(digits, own_key)) >> 8U) * 0x1p-24;
    };
    const W second_key = hash(key);
    return Vec2<decltype(to_number(key))>{scrambled(index, second_key), scrambled(pascal, hash(second_key))};
  }
};

}  // namespace beltrace
