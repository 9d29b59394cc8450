#pragma once

#include <optional>

#include "beltrace/image.h"
#include "math/vec.h"
#include "system/files.h"

namespace beltrace {

/// What each frame records of how it was made.
struct Stamp {
  std::string version;
  int frame = 0;
  int frame_count = 1;
  double fps = 24;
  std::string hash;
  bool is_draft = false;

  /// The one line that every format has room for.
  std::string description() const;
  static std::optional<Stamp> parse(const std::string& description);
};

struct Encoding {
  int bits = 0;    ///< A channel: 8, 16 or 32, brought within what the format has. 0 is 8, or 32 for EXR.
  double dpi = 0;  ///< 0 if the picture has no physical size.
  bool transparent = false;
  bool dither = true;
  std::optional<Color> flat{};  ///< Pixels of just this colour, the background, are not dithered.
  std::optional<Stamp> stamp{};
};

bool is_image_name(const fs::path& path);
/// Throws InputError, with the choices, unless it is one.
void require_image_name(const fs::path& path);

/// In the format of the extension. The file appears only when whole. JPEG has no alpha, so it is shown over white.
void write_image(const fs::path& path, const Image& image, const Encoding& encoding);

/// What write_image() would put in a file of that name.
std::vector<unsigned char> encode_image(const fs::path& path, const Image& image, const Encoding& encoding);

/// Tells OpenImageIO and OpenEXR how many threads they may use.
void limit_image_threads(int threads);

}  // namespace beltrace
