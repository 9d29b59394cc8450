// What OpenImageIO overlooks in a TIFF's first directory. These pass over BigTIFF.
#pragma once

#include <string>
#include <string_view>

namespace beltrace {

/// Whether all its values lie within the file.
bool tiff_is_whole(std::string_view bytes);

/// With no BitsPerSample a TIFF has 1, and OpenImageIO takes it to have 8. This adds the tag if it is missing.
void state_tiff_bits(std::string& bytes);

}  // namespace beltrace
