// Files of sampled data. To add a format, write its reader, declare it in readers.h, and name it in grid_file.cpp.
#pragma once

#include "beltrace/data.h"
#include "grids/sampling.h"

namespace beltrace {

struct Nucleus {
  int element;  ///< Its atomic number, or 0.
  Vec position;
};

/// Which of a file's fields is wanted.
struct GridChoice {
  std::string name{};  ///< Of an array. Then `index` is among that one's components.
  size_t index = 0;
};

struct GridFile : RawSamples {
  enum class Kind : uint8_t { array, image, map, electronic };

  Kind kind;
  Transform to_space{};      ///< From the samples' indices.
  bool is_reversed = false;  ///< The file lists its axes with the slowest first.
  bool is_periodic = false;
  std::vector<Nucleus> atoms{};
  std::string doubt{};
};

/// Throws InputError, with the place of any damage. Nothing is allocated for what a header claims until that is
/// known to be possible.
GridFile read_grid(const fs::path& path, const GridChoice& choice);
/// The same for bytes. `path` says their format, if they do not.
GridFile parse_grid(std::string_view bytes, const fs::path& path, const GridChoice& choice);

/// For an array of three axes, or of four with the fields first.
GridFile grid_of_array(const NumberArray& array, const GridChoice& choice);

/// By its name.
bool is_grid_file(const fs::path& path);
/// The file that holds a detached header's data. Nothing for any other file.
std::optional<fs::path> data_file_of(const fs::path& path);

}  // namespace beltrace
