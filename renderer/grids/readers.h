#pragma once

#include "beltrace/error.h"
#include "grids/grid_file.h"

namespace beltrace {

struct GridRequest {
  fs::path path;
  GridChoice choice;
  SampleScale scale;

  /// The layout of a file whose fields have no names. Throws InputError if it has not the one that is wanted.
  SampleLayout layout(const Vec& count, double fields, int field_axis) const;
};

/// The file is sound, but is asked for what it does not have, or is of a kind that is not read. The message has its
/// own advice.
struct GridMismatch : InputError {
  using InputError::InputError;
};

GridFile read_cube(ByteSource& in, const GridRequest& request);
GridFile read_vasp(ByteSource& in, const GridRequest& request);
GridFile read_mrc(ByteSource& in, const GridRequest& request);
GridFile read_nrrd(ByteSource& in, const GridRequest& request);
GridFile read_vti(ByteSource& in, const GridRequest& request);
GridFile read_npy_grid(ByteSource& in, const GridRequest& request);

std::optional<fs::path> nrrd_data_file(ByteSource& in, const fs::path& path);

}  // namespace beltrace
