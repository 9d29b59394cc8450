#include "film/tile_scheduler.h"

#include <algorithm>

#include "film/regression.h"

namespace beltrace {

TileScheduler::TileScheduler(const Film& film, bool denoises)
    : film_(film), denoises_(denoises), sums_(film.done.size()), readers_(sums_.size()), missing_(sums_.size()) {
  for (size_t tile = 0; tile < sums_.size(); ++tile) {
    if (film.done[tile] != 0) continue;
    for (const size_t other : neighbourhood(tile)) {
      ++readers_[other];
      ++missing_[tile];
    }
  }
}

Window TileScheduler::window_of(size_t tile) const {
  const Window own = film_.tile(tile);
  if (!denoises_) return own;
  const Image& image = film_.image;
  const auto widen = [](int start, int length, int crop_start, int crop_length, int full) {
    const int low = start == crop_start ? std::max(start - Signal::margin, 0) : start;
    const int high = start + length;
    return std::pair{low, (high == crop_start + crop_length ? std::min(high + Signal::margin, full) : high) - low};
  };
  const auto [x, width] = widen(own.x, own.width, image.window.x, image.window.width, image.full_width);
  const auto [y, height] = widen(own.y, own.height, image.window.y, image.window.height, image.full_height);
  return {x, y, width, height};
}

std::vector<size_t> TileScheduler::add(size_t tile, FrameSums sums) {
  sums_[tile] = std::move(sums);
  std::vector<size_t> ready;
  for (const size_t other : neighbourhood(tile)) {
    if (--missing_[other] == 0) ready.push_back(other);
  }
  return ready;
}

std::vector<const FrameSums*> TileScheduler::around(size_t tile) const {
  std::vector<const FrameSums*> sums;
  for (const size_t other : neighbourhood(tile)) sums.push_back(&sums_[other]);
  return sums;
}

void TileScheduler::release(size_t tile) {
  for (const size_t other : neighbourhood(tile)) {
    if (--readers_[other] == 0) sums_[other] = FrameSums();
  }
}

std::vector<size_t> TileScheduler::neighbourhood(size_t tile) const {
  static_assert(Signal::margin <= Film::least_tile_size);
  std::vector<size_t> tiles{tile};
  if (!denoises_) return tiles;
  const size_t columns = film_.columns();
  const auto within_one = [](size_t i, size_t count) {
    return std::pair{std::max<size_t>(i, 1) - 1, std::min(i + 2, count)};
  };
  const auto [left, right] = within_one(tile % columns, columns);
  const auto [top, bottom] = within_one(tile / columns, sums_.size() / columns);
  for (size_t y = top; y < bottom; ++y) {
    for (size_t x = left; x < right; ++x) {
      if (y * columns + x != tile) tiles.push_back(y * columns + x);
    }
  }
  return tiles;
}

}  // namespace beltrace
