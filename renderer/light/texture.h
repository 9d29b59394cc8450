// Colours that vary over a surface. Each takes the undeformed point, or (u, v, 0), so it sticks to the body.
#pragma once

#include <memory>
#include <variant>

#include "light/bitmap.h"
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
  Vec2<double> repeat{1, 1};

  template <class T>
  Vec3<T> at(const Vec3<T>& p, const MaskOf<T>& active) const {
    return per_lane(
        active, [this](const Vec& q) { return bitmap->at(q.x * repeat.x, q.y * repeat.y); }, p);
  }
};

struct Texture {
  std::variant<Stripes, Checker, Gradient, Picture> pattern;
  bool by_uv = false;
};

}  // namespace beltrace
