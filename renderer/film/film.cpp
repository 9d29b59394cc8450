#include "film/film.h"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <mutex>

#include "beltrace/error.h"
#include "film/tile_scheduler.h"

namespace beltrace {
namespace {

int tiles_along(int pixels, int tile_size) { return (pixels + tile_size - 1) / tile_size; }

}  // namespace

Film::Film(const RenderSettings& settings, const Window& window)
    : image{settings.width, settings.height, window, channel_names(settings.passes), {}},
      // Small tiles share out a small picture, and lose little when a slow one is stopped.
      tile_size(settings.samples >= 1024 || (settings.samples >= 16 && window.area() <= 40'000) ? least_tile_size
                                                                                                : 32),
      done(static_cast<size_t>(tiles_along(window.width, tile_size)) * tiles_along(window.height, tile_size)) {
  image.pixels.resize(window.area() * image.channels.size());
}

size_t Film::columns() const { return tiles_along(image.window.width, tile_size); }

Window Film::tile(size_t index) const {
  const Window& window = image.window;
  const int x = static_cast<int>(index % columns()) * tile_size;
  const int y = static_cast<int>(index / columns()) * tile_size;
  return {window.x + x, window.y + y, std::min(tile_size, window.width - x),
          std::min(tile_size, window.height - y)};
}

RayCounts expose(std::span<const WeightedShot> shots, Film& film, const Progress& progress) {
  std::mutex mutex;
  std::atomic<size_t> next = 0;
  std::atomic<bool> stopped = false;
  auto finished = static_cast<double>(std::ranges::count(film.done, 1));
  RayCounts counts;

  const auto report = [&] {
    if (stopped) return;
    progress.report(finished / static_cast<double>(film.done.size()));
    if (progress.is_stopping()) stopped = true;
  };
  const Progress for_tiles{.wants_stop = [&] {
    if (const std::unique_lock lock(mutex, std::try_to_lock); lock) report();
    return stopped.load();
  }};
  TileScheduler scheduler(
      film, std::ranges::any_of(shots, [](const WeightedShot& shot) { return shot.settings.denoise; }));
  const auto finish = [&](size_t index) {
    const uint64_t rays = finish_tile(shots, scheduler.around(index), film.tile(index), film.image, for_tiles);
    const std::lock_guard lock(mutex);
    scheduler.release(index);
    film.done[index] = 1;
    ++finished;
    counts.rays += rays;
    report();
  };
  const auto work = [&] {
    for (size_t index = next++; index < film.done.size(); index = next++) {
      if (!scheduler.is_needed(index)) continue;
      FrameSums sums;
      for (const WeightedShot& shot : shots) sums.emplace_back(shot, scheduler.window_of(index), for_tiles);
      std::unique_lock lock(mutex);
      for (const TileSums& tile_sums : sums) counts += tile_sums.counts();
      const std::vector<size_t> ready = scheduler.add(index, std::move(sums));
      lock.unlock();
      for (const size_t tile : ready) finish(tile);
    }
  };
  tbb::parallel_for(0, tbb::this_task_arena::max_concurrency(), [&](int /*worker*/) {
    try {
      work();
    } catch (const Cancelled&) {  // It must not hide the failure, if it was one that stopped the rest.
      stopped = true;
    } catch (...) {
      stopped = true;
      throw;
    }
  });
  if (stopped) throw Cancelled();
  return counts;
}

}  // namespace beltrace
