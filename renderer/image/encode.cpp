#include "image/encode.h"

#include <OpenImageIO/filesystem.h>
#include <OpenImageIO/imageio.h>
#include <fmt/format.h>

#include <sstream>

#include "beltrace/error.h"
#include "image/color.h"
#include "light/sampler.h"

namespace beltrace {
namespace {

using OIIO::TypeDesc;

enum class Format : uint8_t { png, tiff, jpeg, exr };

std::optional<Format> format_of(const fs::path& path) {
  const std::string extension = extension_of(path);
  if (extension == "png") return Format::png;
  if (extension == "tif" || extension == "tiff") return Format::tiff;
  if (extension == "jpg" || extension == "jpeg") return Format::jpeg;
  if (extension == "exr") return Format::exr;
  return std::nullopt;
}

/// Blender reads only channels that end in one letter, so this one is written a second time, at the end.
size_t id_channel(const Image& image) { return std::ranges::find(image.channels, "id") - image.channels.begin(); }

OIIO::ImageSpec exr_spec(const Image& image, const Encoding& encoding) {
  const Window& window = image.window;
  OIIO::ImageSpec spec(window.width, window.height, static_cast<int>(image.channels.size()), TypeDesc::FLOAT);
  spec.x = window.x;
  spec.y = window.y;
  spec.full_width = image.full_width;
  spec.full_height = image.full_height;
  spec.channelnames = image.channels;
  if (id_channel(image) < image.channels.size()) spec.channelnames.emplace_back("id.X");
  spec.nchannels = static_cast<int>(spec.channelnames.size());
  spec.alpha_channel = 3;
  if (encoding.bits == 8 || encoding.bits == 16) {
    spec.channelformats.assign(spec.nchannels, TypeDesc::FLOAT);
    std::fill_n(spec.channelformats.begin(), 4, TypeDesc::HALF);
  }
  spec.attribute("compression", "zip:1");
  spec.attribute("oiio:ColorSpace", "Linear");
  return spec;
}

OIIO::ImageSpec display_spec(const Image& image, const Encoding& encoding, Format format) {
  const bool jpeg = format == Format::jpeg;
  OIIO::ImageSpec spec(image.window.width, image.window.height, encoding.transparent && !jpeg ? 4 : 3,
                       encoding.bits > 8 && !jpeg ? TypeDesc::UINT16 : TypeDesc::UINT8);
  spec.attribute("oiio:ColorSpace", "sRGB");
  // Its own unpremultiplying comes after quantising, and leaves a fringe.
  spec.attribute("oiio:UnassociatedAlpha", 1);
  if (format == Format::png) spec.attribute("png:compressionLevel", 4);
  if (format == Format::tiff) spec.attribute("compression", "lzw");
  // To link a second directory libtiff must read the first back. From memory it cannot, and spoils the file.
  if (format == Format::tiff) spec.attribute("tiff:write_exif", 0);
  if (jpeg) spec.attribute("compression", "jpeg:95");
  if (jpeg) spec.attribute("jpeg:subsampling", "4:4:4");
  return spec;
}

void add_metadata(OIIO::ImageSpec& spec, const Encoding& encoding) {
  if (encoding.dpi > 0) {
    spec.attribute("XResolution", static_cast<float>(encoding.dpi));
    spec.attribute("YResolution", static_cast<float>(encoding.dpi));
    spec.attribute("ResolutionUnit", "in");
  }
  if (const auto date = source_date("%Y:%m:%d %H:%M:%S")) spec.attribute("DateTime", *date);
  if (!encoding.stamp) return;
  spec.attribute("Software", "beltrace " + encoding.stamp->version);
  spec.attribute("ImageDescription", encoding.stamp->description());
}

/// One row as sRGB levels with straight alpha.
template <class Level>
void quantize(const Image& image, int y, const Encoding& encoding, int channels, Level* out) {
  constexpr double top = std::numeric_limits<Level>::max();
  // NOLINTNEXTLINE(*-incorrect-roundings): no level is under -0.5, and lround() would be a call for each.
  const auto nearest = [](double level) { return static_cast<Level>(level + 0.5); };
  const Vec3<float> flat = encoding.flat.value_or(splat(-1.0)).as<float>();
  const Vec flat_levels = to_srgb(encoding.flat.value_or(Color())) * top;
  for (int x = image.window.x; x < image.window.x + image.window.width; ++x, out += channels) {
    const float* p = image.at(x, y);
    Vec levels = flat_levels;
    if (p[0] != flat.x || p[1] != flat.y || p[2] != flat.z) {
      const Vec straight = straight_srgb(p);
      levels = (channels == 4 ? straight : mix(splat(1.0), straight, p[3])) * top;
      // Under half a level either way, so a colour that has a level of its own keeps it.
      if (encoding.dither && sizeof(Level) == 1)
        levels += splat((hash<uint32_t>(hash<uint32_t>(y) + x) * 0x1p-32 - 0.5) * 0.99);
    }
    for (int c = 0; c < 3; ++c) out[c] = nearest(levels[c]);
    if (channels == 4) out[3] = nearest(clamp<double>(p[3], 0, 1) * top);
  }
}

template <class Level>
bool write_levels(OIIO::ImageOutput& output, const Image& image, const Encoding& encoding) {
  const OIIO::ImageSpec& spec = output.spec();
  std::vector<Level> row(static_cast<size_t>(spec.width) * spec.nchannels);
  for (int y = 0; y < spec.height; ++y) {
    quantize(image, image.window.y + y, encoding, spec.nchannels, row.data());
    if (!output.write_scanline(y, 0, spec.format, row.data())) return false;
  }
  return true;
}

bool write_floats(OIIO::ImageOutput& output, const Image& image) {
  const Window& window = image.window;
  const bool half = !output.spec().channelformats.empty();
  const size_t count = image.channels.size();
  const size_t id = id_channel(image);
  constexpr int strip = 64;
  std::vector<float> values;
  for (int y = window.y; y < window.y + window.height; y += strip) {
    const int rows = std::min(strip, window.y + window.height - y);
    const float* first = image.at(window.x, y);
    values.clear();
    for (const float* pixel = first; pixel != first + count * window.width * rows; pixel += count) {
      for (size_t c = 0; c < count; ++c) values.push_back(half && c < 4 ? std::min(pixel[c], 65504.0F) : pixel[c]);
      if (id < count) values.push_back(pixel[id]);
    }
    if (!output.write_scanlines(y, y + rows, 0, TypeDesc::FLOAT, values.data())) return false;
  }
  return true;
}

}  // namespace

std::string Stamp::description() const {
  return fmt::format("beltrace {} frame {} of {} fps {} hash {}{}", version, frame, frame_count, fps, hash,
                     is_draft ? " draft" : "");
}

std::optional<Stamp> Stamp::parse(const std::string& description) {
  std::istringstream words(description);
  Stamp stamp;
  std::string label;
  words.imbue(std::locale::classic());
  words >> label >> stamp.version >> label >> stamp.frame >> label >> stamp.frame_count >> label >> stamp.fps >>
      label >> stamp.hash;
  stamp.is_draft = description.ends_with(" draft");
  if (stamp.description() != description) return std::nullopt;
  return stamp;
}

bool is_image_name(const fs::path& path) { return format_of(path).has_value(); }

void require_image_name(const fs::path& path) {
  if (!is_image_name(path))
    throw InputError(path.string() + ": unknown picture format; end the name in .png, .exr, .tif or .jpg");
}

// OpenImageIO's writers can report success on a truncated file, so they write to memory.
void write_image(const fs::path& path, const Image& image, const Encoding& encoding) {
  const std::vector<unsigned char> bytes = encode_image(path, image, encoding);
  write_file(path, {reinterpret_cast<const char*>(bytes.data()), bytes.size()});
}

std::vector<unsigned char> encode_image(const fs::path& path, const Image& image, const Encoding& encoding) {
  require_image_name(path);
  const Format format = format_of(path).value_or(Format::png);
  OIIO::ImageSpec spec = format == Format::exr ? exr_spec(image, encoding) : display_spec(image, encoding, format);
  add_metadata(spec, encoding);

  std::vector<unsigned char> bytes;
  OIIO::Filesystem::IOVecOutput memory(bytes);
  const std::string name = "frame." + extension_of(path);
  const auto output = OIIO::ImageOutput::create(name, &memory);
  if (!output) throw Error("cannot write " + path.string() + ": " + OIIO::geterror());
  const auto write_pixels = [&] {
    if (format == Format::exr) return write_floats(*output, image);
    return spec.format == TypeDesc::UINT8 ? write_levels<uint8_t>(*output, image, encoding)
                                          : write_levels<uint16_t>(*output, image, encoding);
  };
  if (!output->open(name, spec) || !write_pixels() || !output->close()) {
    throw Error("cannot write " + path.string() + ": " + output->geterror());
  }
  return bytes;
}

void limit_image_threads(int threads) {
  OIIO::attribute("threads", threads);
  OIIO::attribute("exr_threads", threads > 1 ? threads : -1);  // -1 is no pool.
}

}  // namespace beltrace
