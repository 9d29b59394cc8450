// A lane is a pixel, and a register is a run of them along a row.
#include "film/regression.h"
#include <utility>

#include "film/least_squares.h"
#include "simd/lanes.h"

namespace beltrace::BELTRACE_SIMD {
namespace {

constexpr int fit_reach = 7;
constexpr int choice_reach = 3;
static_assert(Signal::margin == fit_reach + choice_reach + 1);

/// The window is in three rings, whose sums are shared between a narrow fit, a middling one and a wide one.
constexpr size_t ring_count = 3;
constexpr std::array<std::array<double, ring_count>, ring_count> ring_shares{
    {{1, 0.2, 0}, {1, 0.8, 0.12}, {1, 1, 1}}};
/// The pixel's own samples, and then the fits.
constexpr size_t candidate_count = ring_count + 1;

/// How much each squared difference between two pixels counts against their likeness.
constexpr double by_level = 0.17;  ///< Over its variance.
constexpr double by_normal = 2;
constexpr double by_hue = 3;
constexpr double by_slope = 0.004;  ///< Of the depth.

/// How firmly each term is held towards 0, in observations.
constexpr double hold_place = 2;
constexpr double hold_curve = 30;
constexpr double hold_normal = 0.15;
constexpr double hold_light = 0.1;

/// A candidate whose error is over the least by this share of the raw variance counts 1/e as much.
constexpr double choice_softness = 0.08;

/// Beside a firefly a fit overshoots to black. So no result is under this share of the darkest of 3 × 3 pixels.
constexpr double least_of_darkest = 0.9;

struct Tap {
  int x, y;
  float weight;
};

/// The outer ring has every second pixel.
const std::array<std::vector<Tap>, ring_count>& rings() {
  static const auto all = [] {
    std::array<std::vector<Tap>, ring_count> taps;
    for (int y = -fit_reach; y <= fit_reach; ++y) {
      for (int x = -fit_reach; x <= fit_reach; ++x) {
        const int r2 = x * x + y * y;
        const size_t ring = r2 <= 2 ? 0 : r2 <= 10 ? 1 : 2;
        if (r2 > fit_reach * fit_reach + 1 || (ring == 2 && (x + y) % 2 != 0)) continue;
        taps[ring].push_back({x, y, static_cast<float>(std::exp(-r2 / 72.0) * (ring == 2 ? 1.5 : 1))});
      }
    }
    return taps;
  }();
  return all;
}

const Column<float>& channel(const Columns& three, int c) { return c == 0 ? three.x : c == 1 ? three.y : three.z; }

/// Kept by each thread.
struct Scratch {
  Columns level;             ///< The value over what is expected, from 3 × 3 pixels,
  Column<float> doubt;       ///< and the variance of that.
  Column<float> importance;  ///< Of an error. It is little in a highlight, which must not decide for all round it.
  Column<float> brightness;  ///< At least white. A lone and doubtful firefly does not count, and so gets spread.
  std::array<Columns, candidate_count> candidates;
  std::array<Column<float>, candidate_count> errors;
};

template <bool IsColor>
class Regression {
 public:
  Regression(const Signal& signal, Scratch& scratch) : signal_(signal), work_(scratch) {
    const size_t size = signal.variance.size();
    make_room(size, work_.level, work_.doubt, work_.importance, work_.brightness);
    for (size_t k = 0; k < candidate_count; ++k) make_room(size, work_.candidates[k], work_.errors[k]);
  }

  void run(Columns& result) {
    make_room(signal_.variance.size(), result);
    each_block(fit_reach + choice_reach, [&](size_t i) { find_level(i); });
    each_block(choice_reach, [&](size_t i) { fit(i); });
    each_block(0, [&](size_t i) { store(result, i, max(choose(i), darkest_near(i) * least_of_darkest)); });
  }

 private:
  static constexpr int channels = IsColor ? 3 : 1;
  static constexpr size_t term_count = IsColor ? 8 : 6;
  using System = LeastSquares<Lanes, term_count>;

  /// Over the tile and so many pixels round it. The last of a row's blocks overlaps the one before, if there is
  /// one.
  template <class Visit>
  void each_block(int border, const Visit& visit) const {
    const int low = Signal::margin - border;
    const int last = std::max(signal_.width - low - static_cast<int>(lane_count), low);
    for (int y = low; y < signal_.height - low; ++y) {
      for (int x = low; x < signal_.width - low; x += lane_count) visit(shifted(0, std::min(x, last), y));
    }
  }
  size_t shifted(size_t i, int x, int y) const { return i + static_cast<size_t>(y * signal_.width + x); }

  static Points load_all(const Columns& three, size_t i) {
    return IsColor ? load(three, i) : Points{load(three.x, i), 0.0, 0.0};
  }

  [[gnu::flatten]] void find_level(size_t i) {
    Points value = splat(Lanes(0.0));
    Points expected = value;
    Lanes variance = 0.0;
    std::array<Lanes, 3> brightest{0.0, 0.0, 0.0};
    for (int y = -1; y <= 1; ++y) {
      for (int x = -1; x <= 1; ++x) {
        const size_t j = shifted(i, x, y);
        const Lanes weight = (x == 0 ? 1 : 0.4) * (y == 0 ? 1 : 0.4) / square(1.8);
        value += load_all(signal_.value, j) * weight;
        expected += load_all(signal_.guides.expected, j) * weight;
        variance = variance + load(signal_.variance, j) * weight;
        Lanes next = largest(load_all(signal_.value, j));
        for (Lanes& kept : brightest) next = min(next, std::exchange(kept, max(kept, next)));
      }
    }
    // A channel that expects next to nothing would be all noise.
    const Lanes most = largest(expected) + 1e-5;
    const Points level =
        value * Points{2.0 / (expected.x + most), 2.0 / (expected.y + most), 2.0 / (expected.z + most)};
    const Lanes own = largest(load_all(signal_.value, i));
    const Lanes surely = max(own - sqrt(load(signal_.variance, i)) * 2.0, min(own, brightest.back()));
    store(work_.brightness, i, max(max(largest(load_all(signal_.guides.expected, i)), surely), 1.0));
    store(work_.level, i, level);
    store(work_.doubt, i, variance * (IsColor ? 0.25 : 0.15) / square(most) + length_squared(level) * 1e-4 + 1e-12);
    store(work_.importance, i, IsColor ? reciprocal(square(largest(value) + 0.2)) : 1.0);
  }

  /// From 0 to 1. What a pixel with little in it says of its surface counts for little.
  Lanes likeness(size_t i, size_t j, const Tap& tap) const {
    Lanes distance = length_squared(load_all(work_.level, i) - load_all(work_.level, j)) /
                     (load(work_.doubt, i) + load(work_.doubt, j)) * by_level;
    if constexpr (IsColor) {
      const Signal::Guides& guides = signal_.guides;
      const Lanes step = square(load(signal_.depth, i) - load(signal_.depth, j)) *
                         (by_slope / (4 + tap.x * tap.x + tap.y * tap.y));
      const Lanes unlike = length_squared(load(guides.normal, i) - load(guides.normal, j)) * by_normal +
                           length_squared(load(signal_.hue, i) - load(signal_.hue, j)) * by_hue + min(step, 6.0);
      distance = distance + unlike * min(min(load(guides.solid, i), load(guides.solid, j)) * 4.0, 1.0);
    }
    const Lanes weight = reciprocal(square(square(1.0 + min(distance, 1e3) * 0.25)));
    if constexpr (!IsColor) return weight;
    // A highlight's noise is in proportion to it, and would swamp its neighbours.
    return weight * min(square(load(work_.brightness, i) / load(work_.brightness, j)), 1.0);
  }

  /// The value is taken to be what is expected, times something linear in the place and the normal, and some more
  /// of the bare light and of plain white. A shadow is quadratic in the place.
  typename System::Terms terms(const Signal::Guides& guides, int c, size_t j, const Tap& tap,
                               const Points& normal) const {
    const Lanes expected = load(channel(guides.expected, c), j);
    if constexpr (IsColor) {
      const Points turn = (load(guides.normal, j) - normal) * expected;
      return {expected,
              expected * tap.x,
              expected * tap.y,
              turn.x,
              turn.y,
              turn.z,
              load(channel(guides.bare, c), j),
              load(guides.solid, j)};
    } else {
      return {expected,
              expected * tap.x,
              expected * tap.y,
              expected * (tap.x * tap.x),
              expected * (tap.x * tap.y),
              expected * (tap.y * tap.y)};
    }
  }

  /// Every term but the first is held towards 0, as if by part of one more observation.
  static void restrain(System& system, Lanes weights) {
    const Lanes usual = system.diagonal(0) / weights;
    constexpr double next = IsColor ? hold_normal : hold_curve;
    constexpr std::array<double, 8> holds{0, hold_place, hold_place, next, next, next, hold_light, hold_light};
    for (size_t i = 0; i < term_count; ++i) {
      const Lanes typical = i + 1 < holds.size() ? usual : 1.0;  // White is on no scale but its own.
      system.diagonal(i) = system.diagonal(i) * (1 + 1e-4) + typical * holds[i] + 1e-12;
    }
  }

  /// Stores each candidate, and Stein's estimate of its squared error.
  [[gnu::flatten]] void fit(size_t i) {
    const Lanes variance = load(signal_.variance, i);
    std::array<Points, candidate_count> values;
    std::array<Lanes, candidate_count> errors;
    values.fill(splat(Lanes(0.0)));
    errors.fill(0.0);
    if (any(largest(load_all(signal_.guides.expected, i) + load_all(signal_.fine.expected, i)) > 0.0)) {
      const std::array<Lanes, ring_count> ring_weights = weigh(i);
      for (int c = 0; c < channels; ++c) {
        const Points normal = load(signal_.guides.normal, i);
        const std::array<System, ring_count> sums = sum_rings(i, c, normal);
        const Lanes own = load(channel(signal_.value, c), i);
        for (size_t k = 0; k < ring_count; ++k) {
          System system = sums[0];
          Lanes weights = ring_weights[0];
          for (size_t ring = 1; ring < ring_count; ++ring) {
            system.add(sums[ring], ring_shares[k][ring]);
            weights = weights + ring_weights[ring] * ring_shares[k][ring];
          }
          restrain(system, weights);
          const auto [value, leverage, fine] =
              system.solve(terms(signal_.guides, c, i, {}, normal), terms(signal_.fine, c, i, {}, normal));
          if (k == 0) values[0][c] = own + fine - value;
          values[k + 1][c] = fine;
          errors[k + 1] =
              errors[k + 1] + square(own - value) + (leverage * 2.0 - 1.0) * variance * (1.0 / channels);
        }
      }
      errors[0] = variance;
    }
    for (size_t k = 0; k < candidate_count; ++k) {
      store(work_.candidates[k], i, values[k]);
      store(work_.errors[k], i, errors[k] * load(work_.importance, i));
    }
  }

  /// Sets the taps' weights, and returns each ring's total.
  std::array<Lanes, ring_count> weigh(size_t i) {
    std::array<Lanes, ring_count> totals;
    Lanes* weight = weights_.data();
    for (size_t ring = 0; ring < ring_count; ++ring) {
      totals[ring] = 0.0;
      for (const Tap& tap : rings()[ring]) {
        *weight = likeness(i, shifted(i, tap.x, tap.y), tap) * tap.weight;
        totals[ring] = totals[ring] + *weight++;
      }
    }
    return totals;
  }

  std::array<System, ring_count> sum_rings(size_t i, int c, const Points& normal) const {
    std::array<System, ring_count> sums;
    const Lanes* weight = weights_.data();
    for (size_t ring = 0; ring < ring_count; ++ring) {
      System sum;
      for (const Tap& tap : rings()[ring]) {
        const size_t j = shifted(i, tap.x, tap.y);
        sum.add(terms(signal_.guides, c, j, tap, normal), load(channel(signal_.value, c), j), *weight++);
      }
      sums[ring] = sum;
    }
    return sums;
  }

  /// A mean of the candidates, which leans to those with the least error round about.
  [[gnu::flatten]] Points choose(size_t i) const {
    std::array<Lanes, candidate_count> errors;
    errors.fill(0.0);
    for (int y = -choice_reach; y <= choice_reach; ++y) {
      for (int x = -choice_reach; x <= choice_reach; ++x) {
        const Lanes weight =
            static_cast<float>((choice_reach + 1 - std::abs(x)) * (choice_reach + 1 - std::abs(y)));
        for (size_t k = 0; k < candidate_count; ++k)
          errors[k] = errors[k] + load(work_.errors[k], shifted(i, x, y)) * weight;
      }
    }
    Lanes least = errors[0];
    for (const Lanes error : errors) least = min(least, error);
    Points sum = splat(Lanes(0.0));
    Lanes weights = 0.0;
    for (size_t k = 0; k < candidate_count; ++k) {
      const Lanes weight = exp(max((least - errors[k]) / (errors[0] * choice_softness + 1e-20), -30.0));
      sum += load(work_.candidates[k], i) * weight;
      weights = weights + weight;
    }
    return sum / weights;
  }

  Points darkest_near(size_t i) const {
    Points least = load_all(signal_.value, i);
    for (int k = 0; k < 9; ++k) least = min(least, load_all(signal_.value, shifted(i, k % 3 - 1, k / 3 - 1)));
    return least;
  }

  const Signal& signal_;
  Scratch& work_;
  std::array<Lanes, (2 * fit_reach + 1) * (2 * fit_reach + 1)> weights_;
};

}  // namespace

void regress(const Signal& signal, Columns& result) {
  thread_local Scratch scratch;
  if (signal.kind == Signal::Kind::color) return Regression<true>(signal, scratch).run(result);
  Regression<false>(signal, scratch).run(result);
}

}  // namespace beltrace::BELTRACE_SIMD
