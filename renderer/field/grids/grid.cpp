#include "field/grids/grid.h"

namespace beltrace {
namespace {

Samples with_margins(Samples samples, bool periodic) {
  samples.fill_margins(periodic);
  return samples;
}

}  // namespace

SampledGrid::SampledGrid(Samples samples, Interpolation interpolation, bool periodic)
    : samples_(with_margins(std::move(samples), periodic)),
      interpolation_(interpolation),
      periodic_(periodic),
      cells_(samples_.count() - splat(periodic ? 0 : 1)),
      last_place_(cells_.as<double>() - splat(0.5)),
      pyramid_(samples_, cells_, interpolation, periodic) {}

const SampledGrid& SampledGrid::derivative(int axis) const {
  std::call_once(differenced_[axis], [&] {
    const Vec3<int> count = samples_.count();
    const long step = samples_.stride(axis);
    Samples slopes(count);
    for (int k = 0; k < count.z; ++k) {
      for (int j = 0; j < count.y; ++j) {
        const float* row = samples_.at(0, j, k);
        std::transform(row - step, row - step + count.x, row + step, slopes.at(0, j, k),
                       [](float before, float after) { return (after - before) / 2; });
      }
    }
    derivatives_[axis] = std::make_unique<const SampledGrid>(std::move(slopes), interpolation_, periodic_);
  });
  return *derivatives_[axis];
}

Interval SampledGrid::operator()(const Vec3<Interval>& p) const {
  const Vec low{p.x.low, p.y.low, p.z.low}, high{p.x.high, p.y.high, p.z.high};
  const double width = min(p.x.width(), infinity) + min(p.y.width(), infinity) + min(p.z.width(), infinity);
  const Pyramid::Window<double> window =
      pyramid_.bounds_in(pyramid_.window_over(min(within(low), last_place_), width));
  if (!(length(high - low) < infinity)) return {window.low, window.high};
  const BoxForm<double> form = (*this)(box_around((low + high) / 2, (high - low) / 2));
  return {max(form.low(), window.low), min(form.high(), window.high)};
}

}  // namespace beltrace
