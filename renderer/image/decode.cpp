#include "image/decode.h"

#include <OpenImageIO/filesystem.h>
#include <OpenImageIO/imageio.h>
#include <webp/decode.h>

#include "beltrace/error.h"
#include "system/text.h"

namespace beltrace {
namespace {

using namespace std::string_view_literals;

/// Trying every reader on a damaged file is slow, and some of them print.
std::string format_of(std::string_view bytes, const fs::path& path) {
  constexpr std::array<std::pair<std::string_view, const char*>, 10> signatures{{{"\x89PNG", "png"},
                                                                                 {"\xFF\xD8\xFF", "jpg"},
                                                                                 {"II*\0"sv, "tif"},
                                                                                 {"MM\0*"sv, "tif"},
                                                                                 {"v/1\x01", "exr"},
                                                                                 {"GIF8", "gif"},
                                                                                 {"RIFF", "webp"},
                                                                                 {"#?RADIANCE", "hdr"},
                                                                                 {"8BPS", "psd"},
                                                                                 {"BM", "bmp"}}};
  for (const auto& [start, format] : signatures) {
    if (bytes.starts_with(start)) return format;
  }
  return extension_of(path);
}

/// These three formats' readers forgive a file that is cut short. Cameras put more after a JPEG's last marker.
bool has_ending(std::string_view bytes, std::string_view format) {
  if (format == "tif") return tiff_is_whole(bytes);
  if (format == "png") return bytes.rfind("IEND\xAE\x42\x60\x82") != std::string::npos;
  if (format != "jpg") return true;
  const size_t end = bytes.rfind("\xFF\xD9");
  return bytes.ends_with("\xFF\xD9") || (end != std::string::npos && end > bytes.size() / 4);
}

void require_size(int64_t width, int64_t height) {
  if (width < 1 || height < 1 || static_cast<size_t>(width * height) > max_pixels)
    throw InputError("it has no pixels, or over " + std::to_string(max_pixels));
}

/// OpenImageIO multiplies a WebP by its alpha, at 8 bits, which cannot be undone. Empty for an animation.
std::optional<Decoded> decode_webp(std::string_view bytes) {
  const auto* data = reinterpret_cast<const uint8_t*>(bytes.data());
  WebPBitstreamFeatures features;
  if (WebPGetFeatures(data, bytes.size(), &features) != VP8_STATUS_OK) throw InputError("it is no WebP");
  if (features.has_animation != 0) return std::nullopt;
  require_size(features.width, features.height);
  std::vector<uint8_t> levels(size_t{4} * features.width * features.height);
  if (WebPDecodeRGBAInto(data, bytes.size(), levels.data(), levels.size(), 4 * features.width) == nullptr)
    throw InputError("it is damaged, or cut short");
  Decoded image{features.width, features.height, false, features.has_alpha != 0, std::vector<float>(levels.size())};
  std::ranges::transform(levels, image.rgba.begin(), [](float level) { return level / 255; });
  image.whole = {0, 0, image.width, image.height};
  return image;
}

/// Where the picture is in a file.
struct Layer {
  int rank = 0;  ///< The higher, the likelier.
  int part = 0;
  std::array<int, 4> channels{0, 0, 0, -1};
};

/// The layer with no name, or the one that renderers call the whole picture, or else the first in colour.
Layer best_layer(const OIIO::ImageSpec& spec, int part) {
  const int count = std::min(spec.nchannels, 4);
  Layer best{0,
             part,
             {0, count < 3 ? 0 : 1, count < 3 ? 0 : 2,
              spec.alpha_channel == count - 1 && count % 2 == 0 ? count - 1 : -1}};
  for (const std::string& name : spec.channelnames) {
    if (name != "R" && !name.ends_with(".R")) continue;
    const std::string prefix = name.substr(0, name.size() - 1);
    const std::string layer =
        "." + ascii_lower(prefix.empty() ? std::string(spec.get_string_attribute("name")) + "." : prefix);
    const auto is = [&](std::string_view last) { return layer.ends_with("." + std::string(last) + "."); };
    const int rank = is("")                                                        ? 4
                     : layer == ".composite.combined."                             ? 3
                     : is("combined") || is("beauty") || is("rgba") || is("image") ? 2
                                                                                   : 1;
    const Layer found{rank,
                      part,
                      {spec.channelindex(name), spec.channelindex(prefix + "G"), spec.channelindex(prefix + "B"),
                       spec.channelindex(prefix + "A")}};
    if (rank > best.rank && found.channels[1] >= 0 && found.channels[2] >= 0) best = found;
  }
  return best;
}

Decoded decode(OIIO::ImageInput& input, const std::string& format) {
  Layer layer = best_layer(input.spec(), 0);
  for (int part = 1; format == "exr" && layer.rank < 4 && input.seek_subimage(part, 0); ++part) {
    if (const Layer other = best_layer(input.spec(), part); other.rank > layer.rank) layer = other;
  }
  input.geterror();  // Clears the error that says there is no further part.
  const OIIO::ImageSpec spec = input.spec(layer.part, 0);
  require_size(spec.width, spec.depth == 1 && spec.nchannels > 0 ? spec.height : 0);
  Decoded image{.width = spec.width,
                .height = spec.height,
                .linear = spec.format.is_floating_point(),
                .has_alpha = layer.channels[3] >= 0,
                .rgba = std::vector<float>(4 * spec.image_pixels()),
                .stamp = Stamp::parse(spec.get_string_attribute("ImageDescription")),
                .premultiplied =
                    format == "exr" || (format == "tif" && spec.get_int_attribute("oiio:UnassociatedAlpha") == 0),
                .orientation = format == "exr" ? 1 : spec.get_int_attribute("Orientation", 1),
                .whole = {0, 0, spec.width, spec.height}};
  if (format == "exr")
    image.whole = {spec.full_x - spec.x, spec.full_y - spec.y, spec.full_width, spec.full_height};
  require_size(image.whole.width, image.whole.height);

  if (!image.has_alpha) layer.channels[3] = layer.channels[0];
  const auto [first, last] = std::ranges::minmax(layer.channels);
  const size_t count = last - first + 1;
  std::vector<float> wide(count > 4 ? count * spec.image_pixels() : 0);
  float* const read = wide.empty() ? image.rgba.data() : wide.data();
  const size_t stride = std::max<size_t>(count, 4);
  if (!input.read_image(layer.part, 0, first, last + 1, OIIO::TypeDesc::FLOAT, read, stride * sizeof(float)) ||
      input.has_error())
    throw InputError(input.geterror());
  for (size_t i = 0; i < spec.image_pixels(); ++i) {
    const float* from = read + i * stride;
    const auto [r, g, b, a] = layer.channels;
    std::ranges::copy(
        std::array{from[r - first], from[g - first], from[b - first], image.has_alpha ? from[a - first] : 1},
        &image.rgba[4 * i]);
  }
  return image;
}

Decoded decode(std::string bytes, const Blob& file) {
  const std::string format = format_of(bytes, file.path);
  if (!has_ending(bytes, format)) throw InputError("it is cut short");
  if (auto webp = format == "webp" ? decode_webp(bytes) : std::nullopt) return std::move(*webp);
  if (format == "tif") state_tiff_bits(bytes);

  OIIO::Filesystem::IOMemReader memory(bytes.data(), bytes.size());
  const auto input = format.empty() ? nullptr : OIIO::ImageInput::create(format);
  if (!input) throw InputError((OIIO::geterror(), "it is of no known format"));
  const bool from_memory = (file.bytes || format == "tif") && input->set_ioproxy(&memory);
  OIIO::ImageSpec wishes;
  wishes.attribute("oiio:UnassociatedAlpha", 1);
  OIIO::ImageSpec spec;
  if (!input->open(from_memory ? "picture." + format : fs::absolute(file.path).string(), spec, wishes))
    throw InputError(input->geterror());
  return decode(*input, format);
}

}  // namespace

std::optional<Stamp> stamp_in_header(const fs::path& path) {
  const auto input = OIIO::ImageInput::open(fs::absolute(path).string());
  if (!input) return OIIO::geterror(), std::nullopt;
  return Stamp::parse(input->spec().get_string_attribute("ImageDescription"));
}

Decoded read_image(const Blob& file) {
  if (std::error_code error; !file.bytes && !fs::is_regular_file(file.path, error)) {
    throw InputError("cannot read " + file.path.string() + ": there is no such file; check the path");
  }
  std::string bytes = file.bytes ? *file.bytes : read_file(file.path);
  try {
    return decode(std::move(bytes), file);
  } catch (const InputError& error) {
    std::string why = error.what();
    std::ranges::replace(why, '\n', ' ');
    throw InputError("cannot read " + file.path.string() + " as a picture (" + why +
                     "); replace it with a whole one");
  }
}

}  // namespace beltrace
