#include "image/decode.h"

#include <OpenImageIO/imageio.h>

#include "beltrace/error.h"
#include "image/color.h"

namespace beltrace {
namespace {

/// Whether every value of the first directory lies within the file. It looks only into little-endian files.
bool tiff_is_whole(std::string_view bytes) {
  if (!bytes.starts_with("II*")) return true;
  const auto number = [&](size_t at, size_t size) {
    size_t value = 0;
    for (size_t i = 0; i < size && at + i < bytes.size(); ++i)
      value |= size_t{static_cast<uint8_t>(bytes[at + i])} << 8 * i;
    return value;
  };
  constexpr std::array<size_t, 13> size_of_type{0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8};
  const size_t first = number(4, 4) + 2;
  const size_t last = first + 12 * number(first - 2, 2);
  size_t end = last + 4;
  for (size_t entry = first; entry < last; entry += 12) {
    const size_t size = size_of_type[number(entry + 2, 2) % size_of_type.size()] * number(entry + 4, 4);
    if (size > 4) end = std::max(end, number(entry + 8, 4) + size);
  }
  return end <= bytes.size();
}

/// These three formats' readers forgive a file that is cut short. Cameras put more after a JPEG's last marker.
bool has_ending(const fs::path& path, std::string_view format) {
  if (format != "png" && format != "jpeg" && format != "tiff") return true;
  const std::string bytes = read_file(path);
  if (format == "tiff") return tiff_is_whole(bytes);
  if (format == "png") return bytes.rfind("IEND\xAE\x42\x60\x82") != std::string::npos;
  const size_t end = bytes.rfind("\xFF\xD9");
  return bytes.ends_with("\xFF\xD9") || (end != std::string::npos && end > bytes.size() / 4);
}

}  // namespace

Decoded read_image(const fs::path& path) {
  const auto damaged = [&](std::string why) {
    std::replace(why.begin(), why.end(), '\n', ' ');
    return InputError("cannot read " + path.string() + " as a picture (" + why + "); replace it with a whole one");
  };
  if (std::error_code error; !fs::is_regular_file(path, error)) {
    throw InputError("cannot read " + path.string() + ": there is no such file; check the path");
  }
  OIIO::ImageSpec wishes;
  wishes.attribute("oiio:UnassociatedAlpha", 1);
  // By extension alone: trying every reader on a damaged file is slow, and some of them print.
  const auto input = OIIO::ImageInput::create(extension_of(path));
  if (!input) throw damaged((OIIO::geterror(), "its extension is of no known format"));
  OIIO::ImageSpec spec;
  if (!input->open(fs::absolute(path).string(), spec, wishes)) throw damaged(input->geterror());
  if (spec.image_pixels() == 0 || spec.image_pixels() > max_pixels || spec.depth != 1 || spec.nchannels < 1) {
    throw damaged("it has no pixels, or over " + std::to_string(max_pixels));
  }
  if (!has_ending(path, input->format_name())) throw damaged("it is cut short");

  const int channels = std::min(spec.nchannels, 4);
  const bool has_alpha = spec.alpha_channel == channels - 1 && channels % 2 == 0;
  Decoded image{spec.width,
                spec.height,
                spec.format.is_floating_point(),
                has_alpha,
                std::vector<float>(4 * spec.image_pixels()),
                Stamp::parse(spec.get_string_attribute("ImageDescription"))};
  if (!input->read_image(0, 0, 0, channels, OIIO::TypeDesc::FLOAT, image.rgba.data(), 4 * sizeof(float)) ||
      input->has_error()) {
    throw damaged(input->geterror());
  }
  for (float* p = image.rgba.data(); p != image.rgba.data() + image.rgba.size(); p += 4) {
    p[3] = has_alpha ? p[channels - 1] : 1;
    if (channels < 3) p[1] = p[2] = p[0];
  }
  return image;
}

Bitmap read_bitmap(const fs::path& path) {
  const Decoded image = read_image(path);
  Bitmap bitmap{image.width, image.height, std::vector<Vec3<float>>(image.rgba.size() / 4)};
  for (size_t i = 0; i < bitmap.texels.size(); ++i) {
    for (int c = 0; c < 3; ++c) {
      const double value = clamp<double>(image.rgba[4 * i + c], 0, 1e9);
      bitmap.texels[i][c] = static_cast<float>(image.linear ? value : from_srgb(value));
    }
  }
  return bitmap;
}

}  // namespace beltrace
