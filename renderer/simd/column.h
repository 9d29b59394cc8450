// Storage for batches in structure-of-arrays form.
#pragma once

#include <cstddef>
#include <new>
#include <vector>

#include "math/vec.h"

namespace beltrace {

/// The most lanes of any SIMD target.
inline constexpr size_t max_lanes = 16;

template <class T>
struct CacheLineAllocator {
  using value_type = T;  // NOLINT(readability-identifier-naming): the standard's name.

  CacheLineAllocator() = default;
  template <class U>
  explicit CacheLineAllocator(const CacheLineAllocator<U>& /*other*/) {}
  T* allocate(size_t n) { return static_cast<T*>(::operator new (n * sizeof(T), std::align_val_t{64})); }
  void deallocate(T* p, size_t /*n*/) { ::operator delete (p, std::align_val_t{64}); }
  bool operator==(const CacheLineAllocator&) const = default;
};

/// One field of every item in a batch.
template <class T>
using Column = std::vector<T, CacheLineAllocator<T>>;

/// A point or a colour for every item in a batch.
struct Columns {
  Column<float> x, y, z;

  size_t size() const { return x.size(); }
  void resize(size_t n) {
    for (Column<float>* column : {&x, &y, &z}) column->resize(n);
  }
  Vec get(size_t i) const { return {x[i], y[i], z[i]}; }
  void set(size_t i, const Vec& v) {
    x[i] = static_cast<float>(v.x);
    y[i] = static_cast<float>(v.y);
    z[i] = static_cast<float>(v.z);
  }
};

/// Grows columns to hold `n` items, and a whole register beyond, so that SIMD loops need no remainder.
template <class... Each>
void make_room(size_t n, Each&... columns) {
  ((columns.size() < n + max_lanes ? columns.resize(n + max_lanes) : void()), ...);
}

}  // namespace beltrace
