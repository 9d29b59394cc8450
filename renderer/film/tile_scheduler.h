#pragma once

#include "film/film.h"
#include "film/tile.h"

namespace beltrace {

/// Holds each tile's sums for as long as some tile that reads them is unfinished. With the denoiser a tile reads
/// its eight neighbours', so in row order a few rows are held; without it, only its own. It does no locking.
class TileScheduler {
 public:
  /// Tiles that the film has done need nothing.
  TileScheduler(const Film& film, bool denoises);

  bool is_needed(size_t tile) const { return readers_[tile] > 0; }
  /// What its sums must cover: at the rim of a crop, a margin too.
  Window window_of(size_t tile) const;
  /// Returns the tiles that now have all that they read.
  std::vector<size_t> add(size_t tile, FrameSums sums);
  /// Its own first.
  std::vector<const FrameSums*> around(size_t tile) const;
  /// For a tile that is finished.
  void release(size_t tile);

 private:
  std::vector<size_t> neighbourhood(size_t tile) const;

  const Film& film_;
  bool denoises_;
  std::vector<FrameSums> sums_;
  std::vector<int> readers_;  ///< The unfinished tiles that read each one's sums.
  std::vector<int> missing_;  ///< The sums that each one waits for.
};

}  // namespace beltrace
