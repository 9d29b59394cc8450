// What a mesh's vertices carry for its material.
#pragma once

#include "math/vec.h"

namespace beltrace {

/// Linear, with straight alpha.
struct Tint {
  Vec3<float> color{1, 1, 1};
  float alpha = 1;

  bool operator==(const Tint& other) const {
    return color.as<double>() == other.color.as<double>() && alpha == other.alpha;
  }
};

inline Tint between(const Tint& a, const Tint& b, float share) {
  return {mix(a.color, b.color, share), mix(a.alpha, b.alpha, share)};
}

struct VertexAttributes {
  Vec2<float> uv{}, second_uv{};  ///< v runs upwards.
  Tint tint{};

  bool operator==(const VertexAttributes&) const = default;
};

inline VertexAttributes between(const VertexAttributes& a, const VertexAttributes& b, float share) {
  const auto pair = [&](const Vec2<float>& p, const Vec2<float>& q) {
    return Vec2<float>{mix(p.x, q.x, share), mix(p.y, q.y, share)};
  };
  return {pair(a.uv, b.uv), pair(a.second_uv, b.second_uv), between(a.tint, b.tint, share)};
}

/// At the barycentric coordinates (1 - u - v, u, v).
inline VertexAttributes within(const VertexAttributes& a, const VertexAttributes& b, const VertexAttributes& c,
                               float u, float v) {
  return between(between(a, b, 2 * u), between(a, c, 2 * v), 0.5F);
}

/// How a picture is laid on a mesh.
struct UvMapping {
  enum class Wrap : uint8_t { repeat, clamp, mirror };

  bool second_uvs = false;
  Vec u = x_axis;  ///< The picture's u is this, dotted with the mesh's (u, v, 1).
  Vec v = y_axis;
  Wrap wrap_u = Wrap::repeat;
  Wrap wrap_v = Wrap::repeat;
  bool nearest = false;  ///< Texels are squares of one colour.
};

}  // namespace beltrace
