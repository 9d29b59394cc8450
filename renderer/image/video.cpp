#include "image/video.h"

#include <fmt/format.h>

#include <map>

#include "beltrace/error.h"
#include "image/color.h"
#include "image/decode.h"

namespace beltrace {
namespace {

using Arguments = std::vector<std::string>;

/// The frames are sRGB, which has BT.709's primaries. Without the matrix as well as the tags, colours shift.
Arguments yuv(const std::string& pixel_format, Arguments codec) {
  codec.insert(
      codec.end(),
      {"-vf",
       "scale=out_color_matrix=bt709:out_range=tv:flags=accurate_rnd+full_chroma_int,format=" + pixel_format +
           ",setparams=colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1",
       "-colorspace", "bt709", "-color_primaries", "bt709", "-color_trc", "iec61966-2-1", "-color_range", "tv"});
  return codec;
}

const std::map<std::string, Arguments>& codecs() {
  static const std::map<std::string, Arguments> table{
      {"mp4", yuv("yuv420p", {"-c:v", "libx264", "-crf", "16", "-movflags", "+faststart", "-f", "mp4"})},
      {"webm", yuv("yuv420p", {"-c:v", "libvpx-vp9", "-crf", "22", "-b:v", "0", "-cpu-used", "2", "-f", "webm"})},
      {"mov", yuv("yuv422p10le", {"-c:v", "prores_ks", "-profile:v", "3", "-vendor", "apl0", "-f", "mov"})},
      {"gif",
       {"-vf", "split[a][b];[a]palettegen=reserve_transparent=1[p];[b][p]paletteuse=dither=bayer:bayer_scale=5",
        "-loop", "0", "-f", "gif"}},
  };
  return table;
}

/// As 16-bit sRGB. Past the picture's edge, its last row and column repeat.
std::vector<uint16_t> raw_frame(const Decoded& image, int width, int height, bool keep_alpha) {
  std::vector<uint16_t> raw;
  raw.reserve(size_t{4} * width * height);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      const float* p = &image.rgba[4 * (static_cast<size_t>(std::min(y, image.height - 1)) * image.width +
                                        std::min(x, image.width - 1))];
      const double alpha = clamp<double>(p[3], 0, 1);
      Vec color = image.linear ? straight_srgb(p) : Vec{p[0], p[1], p[2]};
      if (!keep_alpha) color = mix(splat(1.0), color, alpha);
      for (int c = 0; c < (keep_alpha ? 4 : 3); ++c)
        raw.push_back(static_cast<uint16_t>(std::lround((c < 3 ? color[c] : alpha) * 65535)));
    }
  }
  return raw;
}

Decoded read_frame(const fs::path& path) {
  try {
    return read_image(path);
  } catch (const InputError& error) {
    throw Error(error.what());
  }
}

}  // namespace

bool is_video_name(const fs::path& path) { return codecs().contains(extension_of(path)); }

void require_video_name(const fs::path& path) {
  if (!is_video_name(path))
    throw InputError(path.string() + ": unknown video format; end the name in .mp4, .webm, .gif or .mov");
}

// The frames go down a pipe, so ffmpeg never reads a file name as a pattern, nor ends the film at a gap.
void write_video(const fs::path& path, const std::vector<fs::path>& frames, double fps, const StopRequest& stop) {
  require_video_name(path);
  const std::string extension = extension_of(path);
  const Decoded first = read_frame(frames.at(0));
  const bool keep_alpha = extension == "mov" && first.has_alpha && !first.linear;
  const int width = first.width + (extension == "gif" ? 0 : first.width % 2);
  const int height = first.height + (extension == "gif" ? 0 : first.height % 2);

  remove_abandoned(folder_of(path));
  PendingFile file(path);
  Arguments arguments{"ffmpeg",
                      "-v",
                      "error",
                      "-xerror",
                      "-y",
                      "-f",
                      "rawvideo",
                      "-pix_fmt",
                      keep_alpha ? "rgba64" : "rgb48",
                      "-s",
                      fmt::format("{}x{}", width, height),
                      "-framerate",
                      fmt::format("{}", fps),
                      "-i",
                      "pipe:0"};
  const Arguments codec =
      keep_alpha ? yuv("yuva444p10le", {"-c:v", "prores_ks", "-profile:v", "4", "-vendor", "apl0", "-f", "mov"})
                 : codecs().at(extension);
  arguments.insert(arguments.end(), codec.begin(), codec.end());
  arguments.push_back("file:" + file.temporary_path().string());

  Process ffmpeg(arguments, stop);
  for (const fs::path& frame : frames) {
    const Decoded image = read_frame(frame);
    if (image.width != first.width || image.height != first.height) {
      throw Error(fmt::format("{} is {}x{}, but the first frame is {}x{}; render it again", frame.string(),
                              image.width, image.height, first.width, first.height));
    }
    const std::vector<uint16_t> raw = raw_frame(image, width, height, keep_alpha);
    ffmpeg.write({reinterpret_cast<const char*>(raw.data()), raw.size() * sizeof(uint16_t)});
  }
  ffmpeg.finish();
  file.commit();
}

}  // namespace beltrace
