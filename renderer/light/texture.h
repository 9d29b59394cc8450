// Values that vary over a surface, for scenes and mesh files alike. A pattern gives three numbers at a place.
#pragma once

#include <memory>
#include <variant>

#include "light/bitmap.h"
#include "mesh/vertex_attributes.h"
#include "simd/record.h"

namespace beltrace {

struct Stripes {
  std::vector<Color> colors;
  Vec per_stripe;  ///< The direction across them, over their width.

  template <class T>
  Vec3<T> at(const Vec3<T>& p, const MaskOf<T>& /*active*/) const {
    const auto count = static_cast<double>(colors.size());
    const T stripe = floor(dot(per_stripe, p) + 1e-3) + 0.5;  // A face at a round number is not on a border.
    const T place = stripe - floor(stripe * (1 / count)) * count;
    Vec3<T> color = colors[0].as<T>();
    for (size_t i = 1; i < colors.size(); ++i)
      color = select(place > static_cast<double>(i), colors[i].as<T>(), color);
    return color;
  }
};

struct Checker {
  Color even, odd;
  Vec per_cell;

  template <class T>
  Vec3<T> at(const Vec3<T>& p, const MaskOf<T>& /*active*/) const {
    const Vec3<T> cell = p * per_cell.as<T>() + splat(T(1e-3));
    const T half = (floor(cell.x) + floor(cell.y) + floor(cell.z)) * 0.5;
    return select(half > floor(half), odd.as<T>(), even.as<T>());
  }
};

struct Gradient {
  std::vector<Color> colors;  ///< Evenly spaced between the two points.
  Vec from, to;

  template <class T>
  Vec3<T> at(const Vec3<T>& p, const MaskOf<T>& /*active*/) const {
    const Vec per_stop = (to - from) * (static_cast<double>(colors.size() - 1) / length_squared(to - from));
    const T place = dot(per_stop, p - from.as<T>());
    Vec3<T> color = colors[0].as<T>();
    for (size_t i = 1; i < colors.size(); ++i) {
      color += along(colors[i] - colors[i - 1], clamp(place - static_cast<double>(i - 1), 0.0, 1.0));
    }
    return color;
  }
};

struct Picture {
  std::shared_ptr<const Bitmap> bitmap;
  UvMapping mapping{};
  bool gives_alpha = false;  ///< In place of the colour.

  /// At (u, v), with v upwards.
  Color texel_at(const Vec& p) const;

  template <class T>
  Vec3<T> at(const Vec3<T>& p, const MaskOf<T>& active) const {
    return per_lane(
        active, [this](const Vec& q) { return texel_at(q); }, p);
  }
};

/// The coordinates themselves, as for vertices' colours.
struct Unchanged {
  template <class T>
  static Vec3<T> at(const Vec3<T>& p, const MaskOf<T>& /*active*/) {
    return p;
  }
};

/// A pattern that multiplies one of a material's inputs.
struct Texture {
  /// `rest` is the undeformed point, so that the pattern sticks to the body. Only meshes have those after `uv`.
  enum class Coordinates : uint8_t { rest, uv, second_uv, vertex_color, vertex_alpha };
  /// Opacity is in green. As in glTF, roughness is in green and the share of metal in blue.
  enum class Input : uint8_t { color, glow, opacity, roughness_metallic };

  std::variant<Stripes, Checker, Gradient, Picture, Unchanged> pattern;
  Coordinates coordinates = Coordinates::rest;
  Input input = Input::color;
};

/// Of any sort but `rest`.
inline Vec coordinates_in(const VertexAttributes& attributes, Texture::Coordinates sort) {
  if (sort == Texture::Coordinates::vertex_color) return attributes.tint.color.as<double>();
  if (sort == Texture::Coordinates::vertex_alpha) return splat<double>(attributes.tint.alpha);
  const Vec2<float>& uv = sort == Texture::Coordinates::uv ? attributes.uv : attributes.second_uv;
  return {uv.x, uv.y, 0};
}

}  // namespace beltrace
