#include "field/solid_distance.h"

#include "field/evaluator.h"
#include "system/threads.h"

namespace beltrace {

SolidDistance::SolidDistance(const Node& solid) : bounds_(solid.bounds()) {
  constexpr double radii_to_read = 8;  // Farther off, the distance may be understated.
  Memo memo;
  program_ = std::make_shared<const Program>(
      compile(Node(Combination{Operation::unite, {solid}}), memo, radii_to_read * bounds_.tightest_ball().radius));
}

double SolidDistance::at(const Vec& p) const { return Evaluator<double>(*program_, 1)(p); }

Dual<double> SolidDistance::tangent_at(const Vec& p) const {
  return Evaluator<Dual<double>>(*program_, 1)(Dual<double>::coordinates(p));
}

AffineForm<double> SolidDistance::over(const Vec3<AffineForm<double>>& p) const {
  return Evaluator<AffineForm<double>>(*program_, 1)(p);
}

Interval SolidDistance::operator()(const Vec3<Interval>& p) const {
  const auto form = [](const Interval& x) { return AffineForm<double>::between(x.low, x.high); };
  const AffineForm<double> found = over({form(p.x), form(p.y), form(p.z)});
  return found.radius() < infinity ? Interval(found.low(), found.high()) : Interval::everything();
}

std::pair<const SampledGrid&, Transform> SolidDistance::sampled() const {
  constexpr int count = 56;
  const Bounds box = bounds_.padded(bounds_.tightest_ball().radius / 3);
  const Transform to_space{Transform::scaling((box.high - box.low) / (count - 1)).rows, box.low};
  std::call_once(sampling_, [&] {
    Samples samples(splat(count));
    in_parallel(size_t{count} * count, [&](size_t row) {
      const int j = static_cast<int>(row % count), k = static_cast<int>(row / count);
      for (int i = 0; i < count; ++i)
        *samples.at(i, j, k) = static_cast<float>(at(to_space.point(Vec3<int>{i, j, k}.as<double>())));
    });
    sampled_ = std::make_unique<const SampledGrid>(std::move(samples), Interpolation::cubic, false);
  });
  return {*sampled_, to_space.inverse()};
}

}  // namespace beltrace
