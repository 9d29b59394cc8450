#pragma once

#include "math/vec.h"

namespace beltrace {

inline double to_srgb(double linear) {
  return linear <= 0.0031308 ? 12.92 * linear : 1.055 * std::pow(linear, 1 / 2.4) - 0.055;
}

inline double from_srgb(double encoded) {
  return encoded <= 0.04045 ? encoded / 12.92 : std::pow((encoded + 0.055) / 1.055, 2.4);
}

/// Clipped to [0, 1].
inline Vec to_srgb(const Color& c) {
  return {to_srgb(clamp(c.x, 0, 1)), to_srgb(clamp(c.y, 0, 1)), to_srgb(clamp(c.z, 0, 1))};
}

inline Color from_srgb(const Vec& c) { return {from_srgb(c.x), from_srgb(c.y), from_srgb(c.z)}; }

}  // namespace beltrace
