#include "field/grids/pyramid.h"

#include <algorithm>
#include <span>

#include "math/quad.h"
#include "system/threads.h"

namespace beltrace {
namespace {

using Block = Pyramid::Window<float>;

constexpr float no_bound = std::numeric_limits<float>::infinity();
constexpr Block empty_block{no_bound, -no_bound, 0, 0};

Block both(const Block& a, const Block& b) {
  return {std::min(a.low, b.low), std::max(a.high, b.high), std::max(a.bend, b.bend), std::max(a.twist, b.twist)};
}

Vec3<int> blocks_in(const Vec3<int>& cells, int width) {
  return {(cells.x + width - 1) / width, (cells.y + width - 1) / width, (cells.z + width - 1) / width};
}

size_t product_of(const Vec3<int>& count) { return static_cast<size_t>(count.x) * count.y * count.z; }

/// Bounds a row of the finest blocks.
///
/// Along one axis, the cubic is the linear interpolant less u(1 - u)/2 times a blend of the second differences at
/// the cell's ends. Its weights on the samples sum to 1, and their magnitudes to at most 1.25; for its slope, from
/// the first differences, to 1.5.
class BlockRow {
 public:
  BlockRow(const Samples& samples, const Vec3<int>& cells, int width)
      : samples_(samples), cells_(cells), width_(width), lows_(cells.x / 4 + 2), highs_(lows_.size()) {}

  void bound(int j, int k, bool is_cubic, std::span<Block> row) {
    place_ = {0, j, k};
    const int margin = is_cubic ? 1 : 0;
    ranges(
        {}, {},
        [](const float* p) {
          return std::pair{quad_at(p), quad_at(p)};
        },
        [&](int i, float low, float high) {
          row[i] = {low, high, 0, 0};
        });
    for (int axis = 0; axis < 3; ++axis) {
      const long a = samples_.stride(axis), b = samples_.stride((axis + 1) % 3);
      const auto second = [a](const float* p) { return quad_at(p - a) + quad_at(p + a) - 2 * quad_at(p); };
      const auto keep = [&](float Block::*part, float weights) {
        return [=](int i, float low, float high) {
          row[i].*part = std::max(row[i].*part, (abs(low + high) + weights * (high - low)) / 2);
        };
      };
      Vec3<int> before = splat(margin), after = splat(margin);
      after[axis] = after[(axis + 1) % 3] = margin - 1;
      const auto mixed = [=](const float* p) {
        const Quad twist = quad_at(p) - quad_at(p + a) - (quad_at(p + b) - quad_at(p + a + b));
        return std::pair{twist, twist};
      };
      ranges(before, after, mixed, keep(&Block::twist, is_cubic ? 1.5F * 1.5F * 1.25F : 1));
      if (!is_cubic) {
        ranges(
            {}, {},
            [&](const float* p) {
              return std::pair{second(p), second(p)};
            },
            keep(&Block::bend, 1));
        continue;
      }
      const auto at_ends = [&](const float* p) {
        const Quad start = 2 * second(p) - second(p + a), end = 2 * second(p + a) - second(p);
        return std::pair{least(start, end), greatest(start, end)};
      };
      after = splat(1);
      std::tie(before[axis], after[axis]) = std::pair{0, -1};
      ranges(before, after, at_ends, keep(&Block::bend, 1.25F * 1.25F));
    }
    // Along each axis in turn, the cubic leaves its chord by at most an eighth of its second derivative.
    for (Block& block : row.first(is_cubic ? row.size() : 0)) {
      block.low -= 0.375F * block.bend;
      block.high += 0.375F * block.bend;
    }
  }

 private:
  /// Calls `use` with each block's number and the range of `find` over its samples, and so many before and after.
  template <class Find, class Use>
  void ranges(const Vec3<int>& before, const Vec3<int>& after, const Find& find, const Use& use) {
    const auto first = [&](int axis, int block) { return block * width_ - before[axis]; };
    const auto last = [&](int axis, int block) {
      return std::min((block + 1) * width_, cells_[axis]) + after[axis];
    };
    const int quads = (before.x + cells_.x + after.x) / 4 + 1;
    Quad *lows = lows_.data(), *highs = highs_.data();
    std::fill_n(lows, quads, quad_of(no_bound));
    std::fill_n(highs, quads, quad_of(-no_bound));
    for (int k = first(2, place_.z); k <= last(2, place_.z); ++k) {
      for (int j = first(1, place_.y); j <= last(1, place_.y); ++j) {
        const float* line = samples_.at(-before.x, j, k);
        for (int q = 0; q < quads; ++q) {
          const auto [low, high] = find(line + 4 * q);
          lows[q] = least(lows[q], low);
          highs[q] = greatest(highs[q], high);
        }
      }
    }
    for (int block = 0; block * width_ < cells_.x; ++block) {
      float low = no_bound, high = -no_bound;
      for (unsigned i = block * width_, end = last(0, block) + before.x; i <= end; ++i) {
        low = std::min(low, lows[i / 4][i % 4]);
        high = std::max(high, highs[i / 4][i % 4]);
      }
      use(block, low, high);
    }
  }

  const Samples& samples_;
  Vec3<int> cells_, place_;
  int width_;
  std::vector<Quad> lows_, highs_;
};

void coarsen(const Block* fine, const Vec3<int>& count, Block* coarse) {
  const Vec3<int> halves = blocks_in(count, 2);
  for (int k = 0; k < count.z; ++k) {
    for (int j = 0; j < count.y; ++j) {
      Block* row = coarse + static_cast<size_t>(k / 2 * halves.y + j / 2) * halves.x;
      for (int i = 0; i < count.x; ++i) row[i / 2] = both(row[i / 2], *fine++);
    }
  }
}

/// The last block may be short, so in a periodic grid both of the last two windows take in the first.
void widen_to_windows(std::span<Block> blocks, const Vec3<int>& count, bool periodic) {
  size_t stride = 1;
  for (int axis = 0; axis < 3; stride *= count[axis++]) {
    const size_t n = count[axis];
    for (size_t slab = 0; slab < blocks.size(); slab += n * stride) {
      const std::span<Block> all = blocks.subspan(slab, n * stride);
      for (size_t i = 0; periodic && i < stride; ++i)
        all[all.size() - stride + i] = both(all[all.size() - stride + i], all[i]);
      for (size_t i = 0; i + stride < all.size(); ++i) all[i] = both(all[i], all[i + stride]);
    }
  }
}

}  // namespace

Pyramid::Pyramid(const Samples& samples, const Vec3<int>& cells, Interpolation interpolation, bool periodic) {
  // Coarse data is rough from cell to cell, and gains the most from fine blocks. The windows should stay in the
  // cache.
  int finest = 1;
  while (product_of(blocks_in(cells, finest)) > 600'000) finest *= 2;
  per_finest_ = 1.0 / finest;
  std::vector<size_t> starts{0};
  for (int width = finest; starts.size() < 2 || starts.back() - starts.end()[-2] > 1; width *= 2) {
    const Vec3<int> count = blocks_in(cells, width);
    tiers_.resize(width / finest, {1.0F / static_cast<float>(width), static_cast<float>(count.x),
                                   static_cast<float>(count.x * count.y), static_cast<float>(starts.back())});
    starts.push_back(starts.back() + product_of(count));
  }
  windows_.assign(starts.back(), empty_block);

  const Vec3<int> count = blocks_in(cells, finest);
  in_parallel(count.z, [&](size_t k) {
    BlockRow row(samples, cells, finest);
    for (int j = 0; j < count.y; ++j) {
      row.bound(j, static_cast<int>(k), interpolation == Interpolation::cubic,
                std::span(windows_).subspan((k * count.y + j) * count.x, count.x));
    }
  });
  for (size_t tier = 0; tier + 1 < starts.size(); ++tier) {
    const Vec3<int> own = blocks_in(cells, finest << tier);
    if (tier + 2 < starts.size()) coarsen(&windows_[starts[tier]], own, &windows_[starts[tier + 1]]);
    widen_to_windows(std::span(windows_).subspan(starts[tier], product_of(own)), own, periodic);
  }
}

}  // namespace beltrace
