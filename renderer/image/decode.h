#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "image/encode.h"
#include "light/bitmap.h"
#include "system/files.h"

namespace beltrace {

inline constexpr size_t max_pixels = size_t{1} << 28U;

/// A file's picture as it is stored: as a rule sRGB with straight alpha, or linear and premultiplied.
struct Decoded {
  int width = 0;
  int height = 0;
  bool linear = false;
  bool has_alpha = false;
  std::vector<float> rgba{};
  std::optional<Stamp> stamp{};
  bool premultiplied = false;
  int orientation = 1;  ///< EXIF's number for how it is to be turned.
  Window whole{};       ///< The picture that these pixels are part of, from their own top left.
};

/// Reads every pixel. The format goes by the contents, and the picture in a layered file by its channels' names.
/// Throws InputError if the file is missing, cut short or damaged.
Decoded read_image(const Blob& file);
inline Decoded read_image(const fs::path& path) { return read_image(Blob{path}); }

enum class Purpose : uint8_t {
  picture,       ///< Upright, as a viewer would show it.
  sky,           ///< The same, but it holds light, which its alpha does not change.
  mesh_colors,   ///< As it is stored, whatever EXIF says, for that is what modellers lay their UVs on.
  mesh_numbers,  ///< Likewise, and not decoded as sRGB.
};

/// With no value negative or undefined. Outside an EXR's data window it is black and transparent.
Bitmap read_bitmap(const Blob& file, Purpose purpose);

// What OpenImageIO overlooks in a TIFF's first directory. These pass over BigTIFF.
/// Whether all its values lie within the file.
bool tiff_is_whole(std::string_view bytes);

/// With no BitsPerSample a TIFF has 1, and OpenImageIO takes it to have 8. This adds the tag if it is missing.
void state_tiff_bits(std::string& bytes);

/// Without reading its pixels.
std::optional<Stamp> stamp_in_header(const fs::path& path);

}  // namespace beltrace
