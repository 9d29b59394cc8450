#include "field/deformations/follow.h"

#include <fmt/format.h>

#include "field/maps/continuity.h"

namespace beltrace {

FramedPath::FramedPath(std::vector<Station> stations) : stations_(std::move(stations)) {
  const size_t steps = stations_.size() - 1;
  const auto chord = [&](size_t i) {
    return i < steps ? beltrace::length(stations_[i + 1].position - stations_[i].position) : 0;
  };
  for (size_t i = 0; i < steps; ++i) lengths_.push_back(lengths_.back() + chord(i));
  for (size_t i = 0; i < steps; ++i) {
    if (chord(i) < 20 * max(chord(i - 1), chord(i + 1)) + 1e-4 * length()) continue;
    throw InputError(fmt::format("the curve jumps at {}; give one that is unbroken",
                                 point_text(stations_[i].position, length())));
  }
  is_closed_ = beltrace::length(stations_.back().position - stations_[0].position) < 1e-6 * length();

  constexpr double corner_angle = 0.05;
  const auto turns = [](const Quaternion& a, const Quaternion& b) {
    return abs(dot(a, b)) < std::cos(corner_angle / 2);
  };
  const Quaternion first = stations_[0].frame, last = transported(stations_.back().frame, rotate(z_axis, first));
  const bool has_corner_at_ends = is_closed_ && turns(last, stations_.back().frame);
  if (has_corner_at_ends) corners_.push_back(0);
  for (size_t i = 0; i < steps; ++i) {
    if (turns(stations_[i].frame, stations_[i + 1].frame)) corners_.push_back((lengths_[i] + lengths_[i + 1]) / 2);
  }
  if (has_corner_at_ends) corners_.push_back(length());
  const double lap_roll = is_closed_ ? roll_between(first, nearest_sign(last, first)) : 0;
  if (abs(lap_roll) > 1e-6) roll_rate_ = lap_roll / length();
}

Station FramedPath::at(double z) const {
  if (is_closed_) z -= length() * floor(z / length());
  const auto after = std::ranges::upper_bound(lengths_.begin() + 1, lengths_.end() - 1, z);
  const Station &a = stations_[after - lengths_.begin() - 1], &b = stations_[after - lengths_.begin()];
  const double share = clamp((z - after[-1]) / (after[0] - after[-1] + 1e-300), 0, 1);
  const Quaternion frame = normalize(mix(a.frame, nearest_sign(b.frame, a.frame), share));
  return {mix(a.position, b.position, share) + rotate(z_axis, frame) * (z - clamp(z, 0, length())),
          rolled(frame, -roll_rate_ * z)};
}

Quaternion FramedPath::swung_frame(double z) const {
  const double reach = length() / 2000;
  const auto corner = std::ranges::lower_bound(corners_, z - reach);
  if (corner == corners_.end() || *corner > z + reach) return at(z).frame;
  const Quaternion before = at(*corner - reach).frame;
  return slerp(before, nearest_sign(at(*corner + reach).frame, before),
               smoothstep((z - *corner + reach) / (2 * reach)));
}

Map FramedPath::map_for(const Bounds& solid, double tolerance) const {
  Bounds curve;
  for (const Station& station : stations_) curve.include(station.position);
  const double allowed = tolerance * min(curve.tightest_ball().radius, 20 * solid.reach_from_axis()) / 20;
  const double beyond = is_closed_ ? 0 : length() / 2;  // So that the table's own ends are straight.
  const std::vector<SplineTable::Shared> position = SplineTable::fit(
      [&](double z, std::span<double> out) {
        const Vec p = at(z).position;
        std::ranges::copy(std::array{p.x, p.y, p.z}, out.begin());
      },
      {-beyond, length() + beyond, is_closed_}, std::vector(3, max(allowed, 2e-7 * curve.reach())));
  const std::vector<SplineTable::Shared> axes = SplineTable::fit(
      [&](double z, std::span<double> out) {
        const Quaternion frame = swung_frame(z);
        const Vec x = rotate(x_axis, frame), y = rotate(y_axis, frame);
        std::ranges::copy(std::array{x.x, x.y, x.z, y.x, y.y, y.z}, out.begin());
      },
      {0, length(), is_closed_}, std::vector(6, min(allowed / solid.reach_from_axis(), 1e-4)));

  VectorFormula formula([&](const Vec3<Symbolic>& p) {
    const auto vector_at = [](const SplineTable::Shared* tables, const Symbolic& z) {
      return Vec3<Symbolic>{look_up(tables[0], z), look_up(tables[1], z), look_up(tables[2], z)};
    };
    const Symbolic on_curve = is_closed_ ? p.z : clamp(p.z, 0, length());
    const auto [sine, cosine] = sin_cos(p.z * roll_rate_);
    return vector_at(position.data(), p.z) + vector_at(axes.data(), on_curve) * (p.x * cosine - p.y * sine) +
           vector_at(&axes[3], on_curve) * (p.y * cosine + p.x * sine);
  });
  return Map::by_forward(Mapping(std::move(formula)), solid);
}

}  // namespace beltrace
