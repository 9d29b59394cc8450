#include "motion/rotation_spline.h"

#include <algorithm>

#include "motion/cubic_spline.h"

namespace beltrace {
namespace {

/// Orthonormal quaternions that span the keys, to the few digits that people type.
struct Span {
  explicit Span(const std::vector<Quaternion>& keys) {
    while (axes.size() < 4) {
      const auto left = [&](const Quaternion& q) { return q - part_of(q); };
      const Quaternion most =
          left(std::ranges::max(keys, {}, [&](const Quaternion& q) { return length(left(q)); }));
      if (length(most) < 1e-3) break;
      axes.push_back(normalize(most));
    }
  }

  Quaternion part_of(const Quaternion& q) const {
    if (axes.size() == 4) return q;
    Quaternion sum{0, {}};
    for (const Quaternion& axis : axes) sum = sum + axis * dot(axis, q);
    return sum;
  }

  std::vector<Quaternion> axes;
};

/// Where on S³ to put the singularity of the inverse map: opposite the keys' mean, unless the path comes near that,
/// as it does when it goes right round. Then at the point of a lattice that is farthest from the path. It is in the
/// keys' span, which keeps the curve there too (their note 8).
Quaternion choose_pole(const std::vector<Quaternion>& keys, const Span& span) {
  std::vector<Quaternion> path = keys;
  Quaternion sum = keys[0];
  for (size_t i = 1; i < keys.size(); ++i) {
    sum = sum + keys[i];
    path.push_back(slerp(keys[i - 1], keys[i], 0.5));
  }
  const auto nearness = [&](const Quaternion& pole) {
    double cosine = -1;
    for (const Quaternion& q : path) cosine = max(cosine, dot(q, pole));
    return cosine;
  };
  Quaternion best = length(sum) > 1e-9 ? -normalize(sum) : keys[0];
  double least = nearness(best);
  if (least < 0) return best;
  for (int code = 0; code < 7 * 7 * 7 * 7; ++code) {
    const auto digit = [&](int place) { return static_cast<double>(code / place % 7 - 3); };  // NOLINT(*-division)
    const Quaternion lattice = span.part_of({digit(1), {digit(7), digit(49), digit(343)}});
    if (length(lattice) < 0.1) continue;
    if (const double near = nearness(normalize(lattice)); near < least) {
      least = near;
      best = normalize(lattice);
    }
  }
  return best;
}

/// Their M⁻¹, which is singular at 1. The fourth coordinate is kept in w.
Quaternion off_the_sphere(const Quaternion& q) { return normalize(Quaternion{1 - q.w, q.v}); }

/// Their lemma 7.1: M is quadratic, so it takes a cubic to a sextic by the product rule of Bernstein polynomials.
RationalSegment onto_the_sphere(const std::array<Quaternion, 4>& cubic) {
  constexpr std::array<double, 4> choose3{1, 3, 3, 1};
  constexpr std::array<double, 7> choose6{1, 6, 15, 20, 15, 6, 1};
  RationalSegment sextic{{}, cubic};
  for (size_t i = 0; i < 4; ++i) {
    for (size_t j = 0; j < 4; ++j) {
      const Quaternion& a = cubic[i];
      const Quaternion& b = cubic[j];
      const double share = choose3[i] * choose3[j] / choose6[i + j];
      auto& [scaled, weight] = sextic.control[i + j];
      scaled = scaled + Quaternion{dot(a.v, b.v) - a.w * b.w, a.v * (2 * b.w)} * share;
      weight += dot(a, b) * share;
    }
  }
  return sextic;
}

}  // namespace

Quaternion RationalSegment::at(double u) const {
  const auto point = de_casteljau(control, u, [](const auto& a, const auto& b, double share) {
    return WeightedQuaternion{mix(a.scaled, b.scaled, share), mix(a.weight, b.weight, share)};
  });
  return point.scaled * (1 / point.weight);
}

std::vector<RationalSegment> rational_spline(const std::vector<double>& times,
                                             const std::vector<Quaternion>& keys) {
  const Span span(keys);
  const Quaternion pole = choose_pole(keys, span);
  std::vector<Quaternion> points;
  points.reserve(keys.size());
  for (const Quaternion& q : keys) points.push_back(off_the_sphere(conjugate(pole) * q));
  // Keys on one great circle may have to pass through the pole, where M⁻¹ changes sign. M is even, so we need not.
  for (size_t i = 1; i < points.size() && span.axes.size() <= 2; ++i)
    points[i] = nearest_sign(points[i], points[i - 1]);
  const CubicSpline<Quaternion> spline(times, points);

  std::vector<RationalSegment> segments;
  for (size_t i = 0; i + 1 < keys.size(); ++i) {
    segments.push_back(onto_the_sphere(spline.bezier(i)));
    for (WeightedQuaternion& point : segments.back().control) point.scaled = pole * point.scaled;
    for (Quaternion& point : segments.back().cubic) point = pole * point;
  }
  return segments;
}

}  // namespace beltrace
