#pragma once

#include "light/sampling.h"
#include "simd/lanes.h"
#include "trace/world.h"

namespace beltrace::BELTRACE_SIMD {

/// Light sampling for objects that glow. An implicit surface has no way to pick a point on it, so this picks a
/// direction towards the ball round one of them, and a ray finds out what is there. From inside a ball, the
/// material's own samples must do.
class Emitters {
 public:
  explicit Emitters(const World& world) {
    const auto& targets = world.targets();
    for (uint32_t i = 0; i < targets.size(); ++i) {
      if (targets[i].glow.radius > 0) glowing_.push_back(i);
    }
    for (size_t i = 0; i < targets.size() && !empty(); ++i) {
      const Vec3<float> centre = targets[i].glow.centre.as<float>();
      balls_.push_back({{centre.x, centre.y, centre.z, static_cast<float>(targets[i].glow.radius)}});
    }
  }

  bool empty() const { return glowing_.empty(); }

  struct Choice {
    Words target;
    Points direction;
    Lanes pdf;  ///< 0 if there is no sample.
  };

  Choice sample(const Points& point, Vec2<Lanes> u) const {
    const auto n = static_cast<double>(glowing_.size());
    const Lanes pick = min(floor(u.x * n), n - 1);
    u.x = u.x * n - pick;
    const Words target = gather(glowing_.data(), to_index(pick));
    const Cone cone = cone_to(target, point);
    return {target, Basis<Lanes>::around(cone.axis).to_world(sample_cap(u, cone.versine)), cone.pdf};
  }

  /// The same, but from inside a ball it draws a direction about the normal, for a caller with no samples.
  Choice sample_above(const Points& point, const Basis<Lanes>& frame, const Vec2<Lanes>& u) const {
    Choice choice = sample(point, u);
    const auto n = static_cast<double>(glowing_.size());
    const Points in = sample_cosine(Vec2<Lanes>{u.x * n - min(floor(u.x * n), n - 1), u.y});
    const Mask inside = !(choice.pdf > 0.0);
    choice.direction = select(inside, frame.to_world(in), choice.direction);
    choice.pdf = select(inside, in.z / (pi * n), choice.pdf);
    return choice;
  }

  /// For a direction from `point` that hit a glowing part of `target`.
  Lanes pdf(Words target, const Points& point) const { return empty() ? 0.0 : cone_to(target, point).pdf; }

 private:
  struct Cone {
    Points axis;
    Lanes versine, pdf;
  };

  Cone cone_to(Words target, const Points& point) const {
    const auto ball = fetch(balls_.data(), target);
    const Points offset = Points{ball[0], ball[1], ball[2]} - point;
    const Lanes sine2 = square(ball[3]) / length_squared(offset);
    const Lanes versine = sine2 / (1.0 + sqrt(max(1.0 - sine2, 0.0)));
    const Lanes pdf = reciprocal(versine * (2 * pi * static_cast<double>(glowing_.size())));
    return {normalize(offset), versine, select(sine2 > 0.0 && sine2 < 1.0, pdf, 0.0)};
  }

  std::vector<uint32_t> glowing_;
  std::vector<Record> balls_;  ///< By target.
};

}  // namespace beltrace::BELTRACE_SIMD
