#include "field/maps/solver.h"

#include <algorithm>

namespace beltrace {

Solver::Solver(Mapping mapping, const Bounds& region, bool is_confined)
    : mapping_(std::move(mapping)), region_(region), is_confined_(is_confined) {
  constexpr int count = 512;
  for (int i = 1; i <= count; ++i) {
    if (is_in_region(region.scattered(i))) samples_.push_back(region.scattered(i));
  }
  if (samples_.empty()) samples_.push_back(region.ball.centre);
  images_ = samples_;
  mapping_.apply<double>(images_);
  std::vector<double> sizes;
  for (Vec& image : images_) {
    if (!(length(image) < infinity)) image = splat(1e100);
    sizes.push_back(length(image));
  }
  std::ranges::nth_element(sizes, sizes.begin() + std::ssize(sizes) / 2);
  scale_ = sizes[sizes.size() / 2];
}

bool Solver::is_in_region(const Vec& p) const {
  const double slack = 1e-6 * region_.reach();
  return largest(max(region_.low - p, p - region_.high)) <= slack &&
         length(p - region_.ball.centre) <= region_.ball.radius + slack;
}

std::optional<Vec> Solver::from(Vec guess, const Vec& image) const {
  const double size = scale_ + length(image);
  Transform tangent = mapping_.tangent_at(guess);
  double miss = length(tangent.offset - image);
  for (int round = 0; round < 60 && miss > 1e-14 * size; ++round) {
    Vec step = Transform{tangent.rows}.inverse().vector(image - tangent.offset);
    if (!(length(step) < infinity)) {  // It is singular here, so this goes downhill.
      step = tangent.pull_back(image - tangent.offset);
      step = step * (length_squared(step) / length_squared(tangent.vector(step)));
    }
    bool is_better = false;
    for (int halving = 0; halving < 10 && !is_better; ++halving, step = step / 2) {
      const Transform there = mapping_.tangent_at(guess + step);
      is_better = length(there.offset - image) < miss;
      if (is_better) std::tie(guess, tangent, miss) = std::tuple{guess + step, there, length(there.offset - image)};
    }
    if (!is_better) break;
  }
  // A spline's floats leave steps in it.
  return miss <= 2e-7 * size && mapping_.is_defined_at(guess) ? std::optional(guess) : std::nullopt;
}

Vec Solver::operator()(const Vec& image) const {
  // The nearest of the first few samples nearly always does.
  size_t best = 0;
  double least = infinity;
  for (size_t i = 0; i < std::min<size_t>(images_.size(), 64); ++i) {
    const double gap = length_squared(images_[i] - image);
    best = gap < least ? i : best;
    least = min(gap, least);
  }
  if (const std::optional<Vec> found = from(samples_[best], image); found && is_in_region(*found)) return *found;

  constexpr int most_starts = 48;
  std::vector<double> gaps(images_.size());
  std::ranges::transform(images_, gaps.begin(), [&](const Vec& other) { return length_squared(other - image); });
  std::optional<Vec> elsewhere;
  for (int start = 0; start <= most_starts; ++start) {
    const auto nearest = std::ranges::min_element(gaps);
    *nearest = infinity;
    const std::optional<Vec> found = from(start < most_starts ? samples_[nearest - gaps.begin()] : image, image);
    if (found && is_in_region(*found)) return *found;
    if (!elsewhere && !is_confined_) elsewhere = found;
    if (elsewhere && start >= most_starts / 6) break;
  }
  return elsewhere.value_or(splat(std::nan("")));
}

}  // namespace beltrace
