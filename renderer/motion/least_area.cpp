#include "motion/framed_surface.h"

#include <lbfgs.h>

#include <algorithm>
#include <memory>
#include <random>
#include <span>

#include "beltrace/error.h"
#include "math/bounds.h"

namespace beltrace {
namespace {

using Rolls = Grid<double>;

/// The area as a function of how far each of some frames is rolled. Across a seam, both sides have one roll.
class AreaProblem {
 public:
  AreaProblem(FrameGrid frames, std::array<bool, 2> seams) : base_(std::move(frames)), seams_(seams) {}

  FrameGrid frames(const Rolls& rolls) const {
    return FrameGrid::of(base_.columns, base_.rows,
                         [&](size_t i, size_t j) { return rolled(base_.at(i, j), rolls.at(i, j)); });
  }
  Rolls rolls_by(const auto& roll_at) const {
    Rolls rolls = Rolls::of(base_.columns, base_.rows, roll_at);
    for (size_t k = 0; k < rolls.items.size(); ++k) rolls.items[k] = rolls.items[unknown_of(k)];
    return rolls;
  }

  /// A long wave in the rolls takes as many steps as it has samples, so it is first settled on a coarser grid.
  Rolls solve() {
    std::optional<AreaProblem> coarse = halved();
    if (!coarse) return descend(rolls_by([](size_t, size_t) { return 0.0; }));
    const Rolls rough = coarse->solve();
    return descend(rolls_by([&](size_t i, size_t j) {
      const auto [left, right] = neighbours(i, base_.columns, rough.columns);
      const auto [below, above] = neighbours(j, base_.rows, rough.rows);
      return (rough.at(left, below) + rough.at(right, below) + rough.at(left, above) + rough.at(right, above)) / 4;
    }));
  }

  /// With no count of steps, it goes on until 20 of them gain under a part in 10⁸.
  Rolls descend(Rolls rolls, std::optional<int> steps = {}) {
    constexpr size_t most_samples_visited = 40'000'000;
    const auto count = static_cast<int>(rolls.items.size());
    const std::unique_ptr<double, void (*)(double*)> unknowns(lbfgs_malloc(count), lbfgs_free);
    if (!unknowns) throw std::bad_alloc();
    std::ranges::copy(rolls.items, unknowns.get());
    lbfgs_parameter_t settings;
    lbfgs_parameter_init(&settings);
    settings.epsilon = 1e-13;
    settings.past = 20;
    settings.delta = 1e-8;
    settings.max_iterations = steps.value_or(std::clamp<int>(most_samples_visited / count, 100, 20'000));
    const auto evaluate = [](void* self, const double* x, double* gradient, int n, double /*step*/) {
      return static_cast<AreaProblem*>(self)->area(x, {gradient, static_cast<size_t>(n)});
    };
    // Whatever else stops it, such as a line search at a kink, it leaves the best point so far.
    if (steps != 0 &&
        lbfgs(count, unknowns.get(), nullptr, evaluate, nullptr, this, &settings) == LBFGSERR_OUTOFMEMORY)
      throw std::bad_alloc();
    return rolls_by([&](size_t i, size_t j) { return unknowns.get()[j * base_.columns + i]; });
  }

 private:
  size_t unknown_of(size_t sample) const {
    const size_t i = sample % base_.columns;
    const size_t j = sample / base_.columns;
    return (seams_[1] && j + 1 == base_.rows ? 0 : j) * base_.columns +
           (seams_[0] && i + 1 == base_.columns ? 0 : i);
  }

  /// The samples of a coarse line on either side of a fine one's, or the same one twice.
  static std::pair<size_t, size_t> neighbours(size_t i, size_t fine, size_t coarse) {
    if (coarse == fine) return {i, i};
    return {i + 1 == fine ? coarse - 1 : i / 2, (i + 1) / 2};
  }

  /// Every other sample and the last, in each direction that has many, if those still follow the frames.
  std::optional<AreaProblem> halved() const {
    constexpr size_t few = 20;
    const auto halve = [](size_t count) { return count > few ? count / 2 + 1 : count; };
    const auto source = [](size_t i, size_t count) { return count > few ? std::min(2 * i, count - 1) : i; };
    if (base_.columns <= few && base_.rows <= few) return std::nullopt;
    FrameGrid coarse = FrameGrid::of(halve(base_.columns), halve(base_.rows), [&](size_t i, size_t j) {
      return base_.at(source(i, base_.columns), source(j, base_.rows));
    });
    if (abs(quaternion_area(coarse) / quaternion_area(base_) - 1) > 0.1) return std::nullopt;
    return AreaProblem(std::move(coarse), seams_);
  }

  /// With the edges e and g from a corner, A = ½√(|e|²|g|² - (e·g)²) and ∂A/∂e = (|g|²e - (e·g)g) / 4A. A frame
  /// moves with its roll as q·k/2.
  double area(const double* rolls, std::span<double> gradient) {
    constexpr double flat = 1e-24;  // Where the surface is flat there is no area, and the root has no slope.
    const size_t count = base_.items.size();
    frames_.resize(count);
    pulls_.assign(count, {0, {}});
    for (size_t k = 0; k < count; ++k) frames_[k] = rolled(base_.items[k], rolls[unknown_of(k)]);
    double sum = 0;
    for (size_t corner = 0; corner + base_.columns < count; ++corner) {
      if ((corner + 1) % base_.columns == 0) continue;
      const size_t opposite = corner + base_.columns + 1;
      const Quaternion g = frames_[opposite] - frames_[corner];
      for (const size_t side : {corner + 1, corner + base_.columns}) {
        const Quaternion e = frames_[side] - frames_[corner];
        const double twice = std::sqrt(max(dot(e, e) * dot(g, g) - square(dot(e, g)), 0) + flat);
        const Quaternion by_e = (e * dot(g, g) - g * dot(e, g)) * (0.5 / twice);
        const Quaternion by_g = (g * dot(e, e) - e * dot(e, g)) * (0.5 / twice);
        pulls_[side] = pulls_[side] + by_e;
        pulls_[opposite] = pulls_[opposite] + by_g;
        pulls_[corner] = pulls_[corner] - by_e - by_g;
        sum += twice / 2;
      }
    }
    std::ranges::fill(gradient, 0);
    for (size_t k = 0; k < count; ++k)
      gradient[unknown_of(k)] += dot(pulls_[k], frames_[k] * Quaternion{0, z_axis}) / 2;
    return sum;
  }

  FrameGrid base_;
  std::array<bool, 2> seams_;
  std::vector<Quaternion> frames_;
  std::vector<Quaternion> pulls_;  ///< The area's gradient in each frame.
};

/// Rolls each row evenly so that it ends on its own first frame, or on the opposite. Of the ways to do that
/// smoothly from row to row, it takes the one with the least roll. Returns how much more the last row needs than
/// the first.
double close_rows(FrameGrid& frames, Closing closing) {
  std::vector<double> gaps;
  double mean = 0;
  for (size_t j = 0; j < frames.rows; ++j) {
    const double gap = closing_roll(frames.at(frames.columns - 1, j), frames.at(0, j), closing);
    gaps.push_back(j == 0 ? gap : gaps.back() + std::remainder(gap - gaps.back(), 4 * pi));
    mean += gaps.back() / frames.rows;
  }
  const double whole_rings = mean - std::remainder(mean, 4 * pi);
  for (size_t k = 0; k < frames.items.size(); ++k) {
    const double share = static_cast<double>(k % frames.columns) / static_cast<double>(frames.columns - 1);
    frames.items[k] = rolled(frames.items[k], (gaps[k / frames.columns] - whole_rings) * share);
  }
  return gaps.back() - gaps.front();
}

/// Smooth frames of the given classes, to start from.
FrameGrid smooth_frames(const Grid<SurfacePoint>& surface, std::optional<Closing> along_u,
                        std::optional<Closing> along_v) {
  if (along_v && !along_u) return smooth_frames(surface.transposed(), along_v, {}).transposed();
  FrameGrid frames = transported_frames(surface);
  if (along_v) {
    const double gap = closing_roll(frames.at(0, frames.rows - 1), frames.at(0, 0), *along_v);
    for (size_t k = 0; k < frames.items.size(); ++k) {
      const size_t row = k / frames.columns;
      frames.items[k] = rolled(frames.items[k], gap * row / (frames.rows - 1.0));
    }
  }
  if (along_u && abs(close_rows(frames, *along_u)) > pi && along_v)
    throw InputError(
        "no smooth frames close both ways on this surface; give `closing: free` for one, or a finer grid");
  return frames;
}

std::vector<std::optional<Closing>> classes_of(std::optional<Closing> closing) {
  if (closing == Closing::shortest) return {Closing::same, Closing::opposite};
  return {closing};
}

}  // namespace

Seam seam_of(const Grid<SurfacePoint>& surface, int direction) {
  if (direction == 1) return seam_of(surface.transposed(), 0);
  Bounds bounds;
  for (const SurfacePoint& p : surface.items) bounds.include(p.position);
  Seam seam;
  for (size_t j = 0; j < surface.rows; ++j) {
    const SurfacePoint& first = surface.at(0, j);
    const SurfacePoint& last = surface.at(surface.columns - 1, j);
    seam.normals = seam.normals && length(last.normal - first.normal) < 1e-3;
    seam.positions =
        seam.positions && length(last.position - first.position) < 1e-4 * length(bounds.high - bounds.low);
  }
  return seam;
}

FrameGrid least_area_frames(const Grid<SurfacePoint>& surface, const AreaSearch& search) {
  FrameGrid best;
  for (const auto along_u : classes_of(search.closing[0])) {
    for (const auto along_v : classes_of(search.closing[1])) {
      AreaProblem problem(smooth_frames(surface, along_u, along_v), {along_u.has_value(), along_v.has_value()});
      std::mt19937 random(search.seed.value_or(0));
      const auto start = [&](size_t, size_t) {
        return search.seed ? pi * (static_cast<double>(random()) * 0x1p-31 - 1) : 0;
      };
      FrameGrid found = problem.frames(
          search.seed || search.steps ? problem.descend(problem.rolls_by(start), search.steps) : problem.solve());
      if (best.items.empty() || quaternion_area(found) < quaternion_area(best) * (1 - 1e-6))
        best = std::move(found);
    }
  }
  const double roll = roll_between(best.items[0], coordinate_frames({1, 1, {surface.items[0]}}).items[0]);
  for (Quaternion& frame : best.items) frame = rolled(frame, roll);
  return best;
}

}  // namespace beltrace
