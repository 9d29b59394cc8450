// Each reads on from another input, and throws InputError at damage.
#pragma once

#include "grids/byte_source.h"

namespace beltrace {

/// Of one member or several.
ByteSource gunzipped(ByteSource packed);
ByteSource bunzipped(ByteSource packed);
/// It ends at a '<'. Padding may come in its middle, where two texts were joined.
ByteSource from_base64(ByteSource text);
ByteSource from_hex(ByteSource text);

enum class BlockCodec : uint8_t { zlib, lz4, lzma };

/// Returns whether it is sound, and fills the room exactly.
bool unpack_block(BlockCodec codec, std::string_view packed, std::span<char> room);

}  // namespace beltrace
