#include "grids/grid_file.h"

#include <fmt/format.h>

#include <algorithm>

#include "grids/decoders.h"
#include "grids/readers.h"
#include "system/text.h"

namespace beltrace {
namespace {

using GridReader = GridFile(ByteSource&, const GridRequest&);

/// Null if it does not say.
GridReader* reader_named(fs::path path) {
  constexpr std::array<std::pair<std::string_view, GridReader*>, 12> by_extension{{{"cube", read_cube},
                                                                                   {"cub", read_cube},
                                                                                   {"mrc", read_mrc},
                                                                                   {"map", read_mrc},
                                                                                   {"ccp4", read_mrc},
                                                                                   {"rec", read_mrc},
                                                                                   {"mrcs", read_mrc},
                                                                                   {"nrrd", read_nrrd},
                                                                                   {"nhdr", read_nrrd},
                                                                                   {"vti", read_vti},
                                                                                   {"npy", read_npy_grid},
                                                                                   {"vasp", read_vasp}}};
  if (extension_of(path) == "gz") path = path.stem();
  const std::string extension = extension_of(path), name = ascii_lower(path.filename().string());
  for (const auto& [own, reader] : by_extension) {
    if (own == extension) return reader;
  }
  if (extension == "yaml" || extension == "yml" || extension == "json") return nullptr;
  const auto has = [&](std::string_view word) { return name.find(word) != std::string::npos; };
  return name == "chg" || std::ranges::any_of(std::array{"chgcar", "elfcar", "locpot", "parchg", "aeccar"}, has)
             ? read_vasp
             : nullptr;
}

GridReader* reader_for(ByteSource& in, const fs::path& path) {
  const std::string_view start = in.peek(1024).substr(0, 1024);
  if (start.empty()) throw InputError("it is empty");
  if (start.starts_with("NRRD000")) return read_nrrd;
  if (start.starts_with("\x93NUMPY")) return read_npy_grid;
  if (start.find("<VTKFile") != std::string_view::npos) return read_vti;
  if (start.size() == 1024 && start.substr(208, 4) == "MAP " && start[3] * start[0] == 0) return read_mrc;
  if (GridReader* named = reader_named(path)) return named;
  ByteSource text = ByteSource::of_bytes(start);
  std::array<size_t, 4> counts{};
  for (size_t& count : counts) count = text.peek().empty() ? 0 : numbers_of(text.line()).size();
  if (counts[1] == 1 && counts[2] == 3 && counts[3] == 3) return read_vasp;
  if (counts[2] >= 4 && counts[3] == 4) return read_cube;
  throw GridMismatch("it is not a Gaussian cube, VASP, MRC/CCP4, NRRD, .vti or .npy file; convert it to one");
}

ByteSource unzipped(ByteSource in) {
  return in.peek(2).starts_with("\x1f\x8b") ? gunzipped(std::move(in)) : std::move(in);
}

GridFile read_from(const std::function<ByteSource()>& open, const fs::path& path, const GridChoice& choice) {
  return at_a_fit_scale([&](const SampleScale& scale) {
    ByteSource opened = open();
    try {
      ByteSource in = unzipped(std::move(opened));
      GridFile file = reader_for(in, path)(in, {path, choice, scale});
      const auto [x, y, z] = file.to_space.rows;
      if (!(length(x) + length(y) + length(z) + length(file.to_space.offset) < 1e15) || !has_volume(file.to_space))
        throw InputError("in its header, the steps from sample to sample are not finite, or span no volume");
      return file;
    } catch (const GridMismatch& error) {
      throw InputError(fmt::format("cannot read {} as a grid: {}", path.string(), error.what()));
    } catch (const InputError& error) {
      throw InputError(
          fmt::format("cannot read {} as a grid: {}; write it or copy it again", path.string(), error.what()));
    }
  });
}

}  // namespace

SampleLayout GridRequest::layout(const Vec& count, double fields, int field_axis) const {
  if (!(fields >= 1 && fields <= 1e6) || floor(fields) != fields ||
      !(count == Vec{floor(count.x), floor(count.y), floor(count.z)}))
    throw InputError("in its header, a count is not a whole number in range");
  if (!choice.name.empty()) throw GridMismatch("its fields have no names; choose one by `index`");
  if (static_cast<double>(choice.index) >= fields) {
    throw GridMismatch(fmt::format("it has {} field{}, so there is no index {}; they count from 0", fields,
                                   fields == 1 ? "" : "s", choice.index));
  }
  try {
    return {Samples::checked_count(count), static_cast<size_t>(fields), choice.index, field_axis};
  } catch (const InputError& error) {
    throw GridMismatch(fmt::format("by its header {}; check the file, or sample the data afresh", error.what()));
  }
}

GridFile read_grid(const fs::path& path, const GridChoice& choice) {
  return read_from([&] { return ByteSource::of_file(path); }, path, choice);
}

GridFile parse_grid(std::string_view bytes, const fs::path& path, const GridChoice& choice) {
  return read_from([&] { return ByteSource::of_bytes(bytes); }, path, choice);
}

bool is_grid_file(const fs::path& path) { return reader_named(path) != nullptr; }

std::optional<fs::path> data_file_of(const fs::path& path) try {
  if (reader_named(path) != read_nrrd) return std::nullopt;
  ByteSource in = unzipped(ByteSource::of_file(path));
  return nrrd_data_file(in, path);
} catch (const InputError&) {  // Reading the grid says why.
  return std::nullopt;
}

}  // namespace beltrace
