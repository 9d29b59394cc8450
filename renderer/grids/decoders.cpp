#include "grids/decoders.h"

#include <bzlib.h>
#include <lz4.h>
#include <lzma.h>
#include <zlib.h>

#include <array>

namespace beltrace {
namespace {

enum class Unpacking : uint8_t { goes_on, ends, fails };

/// One compressed member.
struct Gzip : Pinned {
  static constexpr std::string_view magic = "\x1f\x8b";
  static constexpr double best_ratio = 1040;

  Gzip() {
    if (inflateInit2(&stream, MAX_WBITS + 32) != Z_OK) throw std::bad_alloc();
  }
  ~Gzip() { inflateEnd(&stream); }
  Unpacking step() {
    const int status = inflate(&stream, Z_NO_FLUSH);
    return status == Z_STREAM_END                    ? Unpacking::ends
           : status == Z_OK || status == Z_BUF_ERROR ? Unpacking::goes_on
                                                     : Unpacking::fails;
  }

  z_stream stream{};
};

struct Bzip2 : Pinned {
  static constexpr std::string_view magic = "BZh";
  static constexpr double best_ratio = 2e6;

  Bzip2() {
    if (BZ2_bzDecompressInit(&stream, 0, 0) != BZ_OK) throw std::bad_alloc();
  }
  ~Bzip2() { BZ2_bzDecompressEnd(&stream); }
  Unpacking step() {
    const int status = BZ2_bzDecompress(&stream);
    return status == BZ_STREAM_END ? Unpacking::ends : status == BZ_OK ? Unpacking::goes_on : Unpacking::fails;
  }

  bz_stream stream{};
};

template <class Member>
ByteSource unpacked(ByteSource packed) {
  const double most = packed.most_left() * Member::best_ratio;
  const auto fill = [in = std::move(packed), member = std::make_shared<Member>()](std::span<char> room) mutable {
    size_t made = 0;
    while (member && made == 0) {
      auto& stream = member->stream;
      const std::string_view ahead = in.peek();
      stream.next_in = reinterpret_cast<decltype(stream.next_in)>(const_cast<char*>(ahead.data()));  // Only read.
      stream.avail_in = static_cast<unsigned>(ahead.size());
      stream.next_out = reinterpret_cast<decltype(stream.next_out)>(room.data());
      stream.avail_out = static_cast<unsigned>(room.size());
      const Unpacking outcome = member->step();
      in.advance(ahead.size() - stream.avail_in);
      made = room.size() - stream.avail_out;
      if (outcome == Unpacking::fails) in.fail_in_bytes("its compressed data is damaged");
      if (outcome == Unpacking::goes_on && made == 0 && ahead.empty())
        in.fail_in_bytes("its compressed data is cut short");
      if (outcome == Unpacking::ends)
        member = in.peek(3).starts_with(Member::magic) ? std::make_shared<Member>() : nullptr;
    }
    return made;
  };
  return {fill, most};
}

/// Each digit gives so many bits. Anything but a digit, a space or padding ends the text or is damage.
ByteSource from_digits(ByteSource text, std::string_view digits, unsigned bits_each) {
  constexpr uint8_t space = 64, padding = 65, other = 66;
  std::array<uint8_t, 256> values{};
  values.fill(other);
  for (size_t i = 0; i < digits.size(); ++i) values[static_cast<uint8_t>(digits[i])] = i % (size_t{1} << bits_each);
  for (const char c : {' ', '\t', '\r', '\n'}) values[c] = space;
  values['='] = padding;
  const double most = text.most_left() * bits_each / 8;
  const auto fill = [in = std::move(text), values, bits_each, bits = 0U, held = 0U](std::span<char> room) mutable {
    size_t made = 0;
    for (std::string_view ahead; made == 0 && !(ahead = in.peek()).empty() && ahead[0] != '<';) {
      for (const char c : ahead.substr(0, room.size())) {
        const uint8_t value = values[static_cast<uint8_t>(c)];
        if (c == '<') break;
        if (value == other) in.fail_in_bytes("its encoded data is damaged");
        in.advance(1);
        if (value == padding) held = 0;
        if (value >= space) continue;
        bits = bits << bits_each | value;
        if ((held += bits_each) >= 8) room[made++] = static_cast<char>(bits >> (held -= 8));
      }
    }
    return made;
  };
  return {fill, most};
}

}  // namespace

ByteSource gunzipped(ByteSource packed) { return unpacked<Gzip>(std::move(packed)); }
ByteSource bunzipped(ByteSource packed) { return unpacked<Bzip2>(std::move(packed)); }

ByteSource from_base64(ByteSource text) {
  return from_digits(std::move(text), "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/", 6);
}

ByteSource from_hex(ByteSource text) { return from_digits(std::move(text), "0123456789abcdef0123456789ABCDEF", 4); }

bool unpack_block(BlockCodec codec, std::string_view packed, std::span<char> room) {
  const auto* in = reinterpret_cast<const uint8_t*>(packed.data());
  auto* out = reinterpret_cast<uint8_t*>(room.data());
  size_t made = 0, used = 0;
  bool is_sound = false;
  if (codec == BlockCodec::zlib) {
    is_sound = uncompress(out, &(made = room.size()), in, packed.size()) == Z_OK;
  } else if (codec == BlockCodec::lz4) {
    const int count = LZ4_decompress_safe(packed.data(), room.data(), static_cast<int>(packed.size()),
                                          static_cast<int>(room.size()));
    std::tie(is_sound, made) = std::pair{count >= 0, count};
  } else {
    uint64_t most_memory = uint64_t{1} << 28U;
    is_sound = lzma_stream_buffer_decode(&most_memory, 0, nullptr, in, &used, packed.size(), out, &made,
                                         room.size()) == LZMA_OK;
  }
  return is_sound && made == room.size();
}

}  // namespace beltrace
