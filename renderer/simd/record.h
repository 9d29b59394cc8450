// Table look-ups in generic code: each lane reads its own row. These are the scalar forms; lanes.h has the rest.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace beltrace {

/// A row of a table: one cache line, so that SIMD code can load a row a lane and transpose.
struct alignas(64) Record {
  std::array<float, 16> values{};
};

inline std::array<double, 16> fetch(const Record* table, uint32_t row) {
  std::array<double, 16> values{};
  for (size_t i = 0; i < values.size(); ++i) values[i] = table[row].values[i];
  return values;
}

/// Four floats in a row.
inline std::array<double, 4> fetch_four(const float* table, uint32_t first) {
  return {table[first], table[first + 1], table[first + 2], table[first + 3]};
}

/// A hint that it will soon be read.
inline void prefetch_each(const float* /*table*/, uint32_t /*index*/) {}

inline double gather(const float* table, uint32_t index) { return table[index]; }
inline uint32_t gather(const uint32_t* table, uint32_t index) { return table[index]; }

/// Rounds a number in [0, 2³¹) down.
inline uint32_t to_index(double x) { return static_cast<uint32_t>(x); }
inline double to_number(uint32_t index) { return index; }
constexpr uint32_t select(bool condition, uint32_t a, uint32_t b) { return condition ? a : b; }

/// Calls a scalar function from some numbers to some others, lane by lane.
template <size_t Count, class Function>
auto by_lane(const std::array<double, Count>& in, const Function& function) {
  return function(in);
}

/// Calls a scalar function of a point, lane by lane.
template <class Function, class Point>
auto per_lane(bool /*active*/, const Function& function, const Point& p) {
  return function(p);
}

}  // namespace beltrace
