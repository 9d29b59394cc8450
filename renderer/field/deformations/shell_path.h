#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "field/deformations/shell_profile.h"
#include "math/affine_form.h"
#include "math/dual.h"
#include "simd/record.h"

namespace beltrace {

/// Shells that follow any path of rotations. The path is tabulated as cubics, and the table is the deformation:
/// its bound is derived from the coefficients, so it holds whatever the path does between samples.
class ShellPath {
 public:
  /// Throws InputError if the path jumps.
  ShellPath(const ShellProfile& profile, const std::function<Quaternion(double)>& path);

  Quaternion rotation(double w) const;
  Vec forward(const Vec& p) const { return rotate(p, rotation(profile_.depth(p))); }

  template <class T>
  Vec3<T> inverse(const Vec3<T>& p) const {
    if constexpr (is_affine_form<T>) {
      const auto centre = inverse(centre_of(p));
      const auto error = radius_of(p) * profile_.lipschitz(rate_);
      return {{centre.x, 0.0, error}, {centre.y, 0.0, error}, {centre.z, 0.0, error}};
    } else {
      const auto [w, x, y, z] = components(profile_.depth(p));
      const Vec3<T> v{x, y, z};
      return p + cross(v, cross(v, p) - p * w) * (reciprocal(square(w) + length_squared(v)) * 2.0);
    }
  }

  SpeedBound speed_bound(const Bounds& /*region*/) const { return profile_.speed_bound(rate_); }
  double lipschitz(const Bounds& /*region*/) const { return profile_.lipschitz(rate_); }
  Bounds image(const Bounds& solid) const;

 private:
  static constexpr int pieces = 256;

  template <class T>
  std::array<T, 4> components(const T& depth) const {
    const T position = depth * static_cast<double>(pieces);
    const auto piece = clamp(floor(plain(position)), 0.0, pieces - 1.0);
    const T u = position - piece;
    const auto c = fetch(table_->data(), to_index(piece));
    const auto cubic = [&](size_t i) { return ((u * c[i + 12] + c[i + 8]) * u + c[i + 4]) * u + c[i]; };
    return {cubic(0), cubic(1), cubic(2), cubic(3)};
  }

  ShellProfile profile_;
  std::shared_ptr<const std::vector<Record>> table_;  ///< For each piece, the quaternions by power of u.
  double rate_ = 0;
};

}  // namespace beltrace
