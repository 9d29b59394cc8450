#pragma once

#include "light/bitmap.h"
#include "system/files.h"

namespace beltrace {

enum class Purpose : uint8_t {
  picture,       ///< Upright, as a viewer would show it.
  sky,           ///< The same, but it holds light, which its alpha does not change.
  mesh_colors,   ///< As it is stored, whatever EXIF says, for that is what modellers lay their UVs on.
  mesh_numbers,  ///< Likewise, and not decoded as sRGB.
};

/// With no value negative or undefined. Outside an EXR's data window it is black and transparent.
Bitmap read_bitmap(const Blob& file, Purpose purpose);

}  // namespace beltrace
