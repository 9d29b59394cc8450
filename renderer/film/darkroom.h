#pragma once

#include "film/film.h"
#include "film/tile.h"

namespace beltrace {

/// Holds each tile's plates for as long as some tile that reads them is unfinished. With the denoiser a tile reads
/// its eight neighbours', so in row order a few rows are held; without it, only its own. It does no locking.
class Darkroom {
 public:
  /// Tiles that the film has done need nothing.
  Darkroom(const Film& film, bool denoises);

  bool is_needed(size_t tile) const { return readers_[tile] > 0; }
  /// What its plates must cover: at the rim of a crop, a margin too.
  Window window_of(size_t tile) const;
  /// Returns the tiles that now have all that they read.
  std::vector<size_t> add(size_t tile, Plates plates);
  /// Its own first.
  std::vector<const Plates*> around(size_t tile) const;
  /// For a tile that is finished.
  void release(size_t tile);

 private:
  std::vector<size_t> neighbourhood(size_t tile) const;

  const Film& film_;
  bool denoises_;
  std::vector<Plates> plates_;
  std::vector<int> readers_;  ///< The unfinished tiles that read each one's plates.
  std::vector<int> missing_;  ///< The plates that each one waits for.
};

}  // namespace beltrace
