#include "field/formula/greatest.h"

#include <deque>
#include <queue>

namespace beltrace {
namespace {

using Range = std::function<Interval(const Vec3<Interval>&)>;

constexpr double close_enough = 0.03;
constexpr int most_splits = 1200;
/// A cell with no bound is halved this often, and then taken to hold a singular place.
constexpr int singular_depth = 24;
/// Such cells are followed a millionfold further in. At a pole, the values then grow by far more than this.
constexpr int followed_depth = 60;
constexpr size_t most_followed = 32;
constexpr double pole_growth = 30;
constexpr double unproved_margin = 1.5;

struct Cell {
  Vec low, high;
  double bound = infinity;
  int depth = 0;

  bool operator<(const Cell& other) const { return bound < other.bound; }
};

class Search {
 public:
  Search(const Range& range, const Ball& ball) : range_(range), ball_(ball) {}

  Greatest run(const Vec& low, const Vec& high) {
    file(cell(low, high, 0));
    for (int split = 0; split < most_splits && !unbounded_.empty() && unbounded_[0].depth < singular_depth;
         ++split) {
      const Cell next = unbounded_[0];
      unbounded_.pop_front();
      for (const Cell& half : halves(next)) file(half);
    }
    for (int split = 0; split < most_splits && !is_tight(); ++split) {
      const Cell next = bounded_.top();
      bounded_.pop();
      for (const Cell& half : halves(next)) bounded_.push(half);
    }
    if (unbounded_.empty()) return {bounded_.empty() ? best_ : max(bounded_.top().bound, best_)};

    const double before = abs(best_);
    for (size_t i = 0; i < unbounded_.size(); i += 1 + unbounded_.size() / most_followed) follow(unbounded_[i]);
    if (!(abs(best_) <= pole_growth * before && before < infinity)) return {infinity};
    return {best_ + (unproved_margin - 1) * abs(best_), false};
  }

 private:
  bool is_tight() const { return bounded_.empty() || bounded_.top().bound <= best_ + close_enough * abs(best_); }

  /// It is sampled off its centre, since singular places are at round numbers.
  Cell cell(const Vec& low, const Vec& high, int depth) {
    if (length(clamp(ball_.centre, low, high) - ball_.centre) > ball_.radius) return {low, high, -infinity, depth};
    const Vec p = low + (high - low) * Vec{0.4531, 0.5377, 0.4816};
    const double value = length(p - ball_.centre) <= ball_.radius ? range_(box_between(p, p)).low : -infinity;
    best_ = max(value, best_);
    return {low, high, range_(box_between(low, high)).high, depth};
  }

  std::array<Cell, 2> halves(const Cell& whole) {
    const Vec size = whole.high - whole.low;
    const int axis = size.x == largest(size) ? 0 : size.y == largest(size) ? 1 : 2;
    Vec middle_low = whole.low;
    Vec middle_high = whole.high;
    middle_low[axis] = middle_high[axis] = whole.low[axis] + size[axis] / 2;
    return {cell(whole.low, middle_high, whole.depth + 1), cell(middle_low, whole.high, whole.depth + 1)};
  }

  void file(const Cell& next) { next.bound < infinity ? bounded_.push(next) : unbounded_.push_back(next); }

  void follow(Cell next) {
    for (int i = 0; i < followed_depth && !(next.bound < infinity); ++i) {
      const auto [first, second] = halves(next);
      next = first.bound < infinity ? second : first;
    }
  }

  const Range& range_;
  Ball ball_;
  double best_ = -infinity;  ///< Of the samples.
  std::priority_queue<Cell> bounded_;
  std::deque<Cell> unbounded_;  ///< The largest first.
};

}  // namespace

Greatest greatest(const Range& range, const Bounds& region) {
  return Search(range, region.ball).run(region.low, region.high);
}

}  // namespace beltrace
