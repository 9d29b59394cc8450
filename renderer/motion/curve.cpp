#include "motion/curve.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <random>
#include <utility>

#include "beltrace/error.h"
#include "math/bounds.h"

namespace beltrace {
namespace {

class CurveSampler {
 public:
  CurveSampler(const Curve& curve, const Fineness& fineness) : curve_(curve), fineness_(fineness) {}

  struct End {
    double t;
    std::optional<CurvePoint> point;
  };

  /// `earlier_gap` is the distance between the ends, `shrinking_levels` before the last level.
  void go(const End& from, const End& to, int level = 0, double earlier_gap = 0) {
    if (!from.point || !to.point) return go_to_rim(from, to, level);
    const CurvePoint& a = *from.point;
    const CurvePoint& b = *to.point;
    const double gap = length(b.position - a.position);
    if (level >= last_level) {
      require_no_pole(from.t);
      // A root's gap shrinks, however slowly, and a jump's does not.
      return gap > fineness_.allowed && gap > 0.8 * earlier_gap ? lift_pen() : draw(a, b);
    }
    if (level == last_level - shrinking_levels) earlier_gap = gap;
    const std::optional<End> middle = may_go_on() ? middle_of(a, b) : std::nullopt;
    if (!middle) return draw(a, b);
    go(from, *middle, level + 1, earlier_gap);
    go(*middle, to, level + 1, earlier_gap);
  }

  void go_between_knots(const End& from, const End& to) {
    tries_at_knot_ = tries_;
    go(from, to);
  }

  End checked(End end) const {
    if (end.point && !(length_squared(end.point->position) < 1e24)) refuse_pole(end.t);
    return end;
  }

  std::vector<CurvePiece> take() {
    if (pieces_.back().empty()) pieces_.pop_back();
    return std::move(pieces_);
  }

 private:
  static constexpr int last_level = 36;
  static constexpr int shrinking_levels = 8;

  double tidy(double t) const { return abs(t) < 1e-9 * curve_.span() ? 0 : t; }
  End at(double t) const { return checked({t, curve_.at(t)}); }

  /// Where to halve the curve, or nothing if one segment will do.
  std::optional<End> middle_of(const CurvePoint& a, const CurvePoint& b) const {
    // Uneven, so that no wave passes for flat.
    const std::array probes{at(mix(a.t, b.t, 0.2871)), at(mix(a.t, b.t, 0.7263))};
    if (!probes[0].point || !probes[1].point) return probes[probes[0].point ? 1 : 0];
    return follows(a, *probes[0].point, *probes[1].point, b) ? std::nullopt : std::optional(at((a.t + b.t) / 2));
  }

  /// Of the tries that the whole curve takes, by Knuth's random descents. The median passes over the rare ones that
  /// find a corner.
  double estimate() const {
    constexpr size_t descents = 200;
    std::mt19937 random(1);
    std::array<double, 5> means{};
    for (size_t i = 0; i < means.size() * descents; ++i) {
      const size_t knot = random() % (curve_.knots.size() - 1);
      std::array ends{at(curve_.knots[knot]), at(curve_.knots[knot + 1])};
      for (int level = 0; level < last_level && ends[0].point && ends[1].point; ++level) {
        means[i / descents] += std::ldexp(1.0, level) / descents;
        const std::optional<End> middle = middle_of(*ends[0].point, *ends[1].point);
        if (!middle) break;
        ends[random() % 2] = *middle;
      }
    }
    std::ranges::sort(means);
    return means[means.size() / 2] * static_cast<double>(curve_.knots.size() - 1);
  }

  /// Each segment takes about two tries. What will pass the limit is refused early, by the estimate.
  bool may_go_on() {
    constexpr size_t tries_before_estimate = 50'000;
    const size_t limit = max_curve_samples + samples_a_knot * curve_.knots.size();
    ++tries_;
    if (fineness_.may_settle) return tries_ < 4 * (tries_before_estimate + curve_.knots.size());
    if (tries_ > 4 * limit || (tries_ == tries_before_estimate && estimate() > 2 * static_cast<double>(limit))) {
      throw InputError(fmt::format(
          "the curve needs over {} segments; narrow its range, raise render.mesh_tolerance, or give `segments`",
          limit));
    }
    if (tries_ - tries_at_knot_ <= 2 * max_samples_between_knots) return true;
    throw InputError(
        fmt::format("the curve winds ever faster near t = {:.4g}, and needs over {} segments there; keep its range "
                    "clear of that, or give `segments`",
                    tidy(last_drawn_), max_samples_between_knots));
  }

  bool follows(const CurvePoint& a, const CurvePoint& p, const CurvePoint& q, const CurvePoint& b) const {
    const double allowed = fineness_.allowed;
    for (const CurvePoint* probe : {&p, &q}) {
      if (abs(probe->size - mix(a.size, b.size, (probe->t - a.t) / (b.t - a.t))) > 0.8 * allowed) return false;
    }
    const Vec chord = b.position - a.position;
    const auto apart = [](const CurvePoint& c, const CurvePoint& d) { return length(c.position - d.position); };
    if (length(chord) <= allowed && apart(a, p) + apart(p, q) + apart(q, b) <= allowed) return true;
    // A parabola strays 0.8 times as far at the probes as in the middle. A jump strays nowhere, but the velocities
    // do not account for it.
    return distance_to_segment(p.position, a.position, b.position) <= 0.8 * allowed &&
           distance_to_segment(q.position, a.position, b.position) <= 0.8 * allowed &&
           length(chord - (a.velocity + b.velocity) * ((b.t - a.t) / 2)) <= 2 * allowed &&
           abs(b.depth - a.depth) <= fineness_.most_depth &&
           (!fineness_.turn || fineness_.turn(a, b) <= fineness_.most_turn);
  }

  void go_to_rim(const End& from, const End& to, int level) {
    if (!from.point && !to.point) return;
    const auto is_defined = [&](double t) { return curve_.at(t).has_value(); };
    const End rim =
        at((from.point ? bisect(from.t, to.t, 52, is_defined) : bisect(to.t, from.t, 52, is_defined)).first);
    require_no_pole(rim.t);
    if (from.point) go(from, rim, level + 1);
    lift_pen();
    if (to.point) go(rim, to, level + 1);
  }

  void draw(const CurvePoint& a, const CurvePoint& b) {
    if (pieces_.back().empty()) pieces_.back().push_back(a);
    pieces_.back().push_back(b);
    last_drawn_ = b.t;
  }

  void lift_pen() {
    if (!pieces_.back().empty()) pieces_.emplace_back();
  }

  void require_no_pole(double t) const {
    for (const double side : {-1, 1}) {
      const auto beside = [&](double share) -> std::optional<Quaternion> {
        const double near = t + side * share * curve_.span();
        const auto point =
            near > curve_.knots.front() && near < curve_.knots.back() ? curve_.at(near) : std::nullopt;
        return point ? std::optional(Quaternion{0, point->position}) : std::nullopt;
      };
      if (diverges(beside, fineness_.allowed)) refuse_pole(t);
    }
  }

  [[noreturn]] void refuse_pole(double t) const {
    throw InputError(
        fmt::format("the curve runs off to infinity near t = {:.4g}; keep its range clear of that", tidy(t)));
  }

  const Curve& curve_;
  const Fineness& fineness_;
  std::vector<CurvePiece> pieces_{1};
  size_t tries_ = 0, tries_at_knot_ = 0;
  double last_drawn_ = 0;
};

}  // namespace

std::vector<double> even_steps(double from, double to, int steps) {
  std::vector<double> all(steps + 1, to);
  for (int i = 0; i < steps; ++i) all[i] = mix(from, to, 1.0 * i / steps);
  return all;
}

std::vector<CurvePiece> sample_curve(const Curve& curve, std::span<const std::optional<CurvePoint>> at_knots,
                                     const Fineness& fineness) {
  CurveSampler sampler(curve, fineness);
  const auto end = [&](size_t i) { return sampler.checked({curve.knots[i], at_knots[i]}); };
  for (size_t i = 1; i < at_knots.size(); ++i) sampler.go_between_knots(end(i - 1), end(i));
  return sampler.take();
}

// Each approach by the same factor moves a logarithm as far as the last, and anything bounded less far. Very near,
// rounding may do that too, and further off the rest of the formula may. So it must hold at both scales.
bool diverges(const std::function<std::optional<Quaternion>(double)>& beside, double least) {
  const std::optional<Quaternion> start = beside(1e-4);
  double reached = 0;
  const auto recedes = [&](const Quaternion& p) {  // As a wave that only gets faster does not.
    const double before = std::exchange(reached, length(p - start.value_or(p)));
    return !(reached <= before) || reached == infinity;
  };
  const auto keeps_on = [&](double distance, double factor) {
    const auto a = beside(distance), b = beside(distance / factor), c = beside(distance / square(factor));
    return a && b && c && recedes(*a) && recedes(*b) && recedes(*c) &&
           !(length(*c - *b) <= max(0.9 * length(*b - *a), least));
  };
  return start && keeps_on(1e-5, 10) && keeps_on(1e-8, 100);
}

}  // namespace beltrace
