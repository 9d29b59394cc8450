#include "image/video.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <unordered_map>

#include "beltrace/error.h"
#include "system/files.h"

namespace beltrace {
namespace {

using Arguments = std::vector<std::string>;

/// Reads the frames, and sees that they are of one size.
class Frames {
 public:
  Frames(const std::vector<fs::path>& paths, const Progress& progress) : paths_(paths), progress_(progress) {
    const Decoded first = read(0);
    width = first.width;
    height = first.height;
  }

  size_t size() const { return paths_.size(); }
  Decoded read(size_t i) const {
    progress_.poll();
    try {
      Decoded image = read_image(paths_.at(i));
      if (width == 0 || (image.width == width && image.height == height)) return image;
      throw Error(fmt::format("{} is {}x{}, but the first frame is {}x{}; render it again", paths_[i].string(),
                              image.width, image.height, width, height));
    } catch (const InputError& error) {
      throw Error(error.what());
    }
  }

  int width = 0;
  int height = 0;

 private:
  const std::vector<fs::path>& paths_;
  const Progress& progress_;
};

/// What ffmpeg is given, and what it is told to do.
struct Plan {
  RawFormat format;
  Arguments codec;
  double fps;
  size_t count;  ///< Of frames. If there are more, they are picked from evenly.
};

/// The frames are sRGB, which has BT.709's primaries. Without these tags, colours shift.
Plan yuv_plan(RawFormat given, const std::string& stored, Arguments codec, const Frames& frames, double fps) {
  codec.insert(codec.end(), {"-vf",
                             "scale=in_range=tv:out_range=tv:flags=accurate_rnd+full_chroma_int,format=" + stored +
                                 ",setparams=colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1",
                             "-colorspace", "bt709", "-color_primaries", "bt709", "-color_trc", "iec61966-2-1",
                             "-color_range", "tv"});
  return {given, std::move(codec), fps, frames.size()};
}

Plan mp4_plan(const Frames& frames, double fps) {
  return yuv_plan(RawFormat::yuv, "yuv420p",
                  {"-c:v", "libx264", "-crf", "16", "-movflags", "+faststart", "-f", "mp4"}, frames, fps);
}

Plan webm_plan(const Frames& frames, double fps) {
  return yuv_plan(RawFormat::yuv, "yuv420p",
                  {"-c:v", "libvpx-vp9", "-crf", "22", "-b:v", "0", "-cpu-used", "2", "-f", "webm"}, frames, fps);
}

/// An EXR always has alpha, so it counts only if it is used.
bool is_transparent(const Decoded& image) {
  bool found = image.has_alpha && !image.linear;
  for (size_t i = 3; i < image.rgba.size() && !found; i += 4) found = image.rgba[i] < 1;
  return found;
}

Plan prores_plan(const Frames& frames, double fps) {
  bool alpha = false;
  for (size_t i = 0; i < frames.size() && !alpha; ++i) alpha = is_transparent(frames.read(i));
  return yuv_plan(alpha ? RawFormat::yuva_10_bits : RawFormat::yuv_10_bits, alpha ? "yuva444p10le" : "yuv422p10le",
                  {"-c:v", "prores_ks", "-profile:v", alpha ? "4" : "3", "-vendor", "apl0", "-f", "mov"}, frames,
                  fps);
}

/// The colours, as 0xRRGGBB, that are the commonest in the most frames.
std::vector<int> backgrounds(const Frames& frames) {
  std::map<int, size_t> frames_of;
  for (size_t i = 0; i < frames.size(); ++i) {
    const std::string raw = raw_frame(frames.read(i), frames.width, frames.height, RawFormat::rgb);
    const auto level = [&](size_t at) { return static_cast<uint8_t>(raw[at]); };
    std::unordered_map<int, size_t> pixels_of;
    for (size_t at = 0; at < raw.size(); at += 3) ++pixels_of[level(at) << 16 | level(at + 1) << 8 | level(at + 2)];
    ++frames_of[std::ranges::max_element(pixels_of, {}, [](const auto& entry) { return entry.second; })->first];
  }
  std::vector<int> colors;
  colors.reserve(frames_of.size());
  for (const auto& [color, count] : frames_of) colors.push_back(color);
  std::ranges::stable_sort(colors, std::greater(), [&](int color) { return frames_of[color]; });
  colors.resize(std::min<size_t>(colors.size(), 8));
  return colors;
}

Plan gif_plan(const Frames& frames, double fps) {
  // The palette is a picture, 16 by 16. Its last place is for transparency, and the backgrounds go before that.
  const std::vector<int> exact = backgrounds(frames);
  std::string palette = fmt::format("palettegen=reserve_transparent=1:max_colors={}", 256 - exact.size());
  palette += ",geq=interpolation=nearest:a='alpha(X,Y)'";  // drawbox crashes on a palette.
  for (const auto& [channel, shift] : {std::pair{'r', 16}, {'g', 8}, {'b', 0}}) {
    std::string level = fmt::format("{}(X,Y)", channel);
    for (size_t i = 0; i < exact.size(); ++i)
      level = fmt::format("if(eq(X+16*Y,{}),{},{})", 254 - i, exact[i] >> shift & 255, level);
    palette += fmt::format(":{}='{}'", channel, level);
  }

  // Delays are in hundredths of a second, and browsers stretch any under two to ten.
  const double rate = min(fps, 50);
  const double length = 100 * static_cast<double>(frames.size()) / fps;
  const double count = fps > rate ? max(floor(std::round(length) / 2), 1) : static_cast<double>(frames.size());
  const double last_delay = clamp(std::round(length) - std::round(100 * (count - 1) / rate), 2, 65535);
  return {RawFormat::rgb,
          {"-vf", "split[a][b];[a]" + palette + "[p];[b][p]paletteuse=dither=none", "-loop", "0", "-final_delay",
           fmt::format("{:.0f}", last_delay), "-f", "gif"},
          rate,
          static_cast<size_t>(count)};
}

/// Television's rates, such as 29.97, are short for thousandths less than a whole number.
std::string rate_text(double fps) {
  for (const int whole : {24, 30, 48, 60, 120}) {
    if (abs(fps - whole / 1.001) < 0.005) return fmt::format("{}000/1001", whole);
  }
  return fmt::format("{}", fps);
}

const auto& plans() {
  static const std::map<std::string, Plan (*)(const Frames&, double)> table{
      {"mp4", mp4_plan}, {"webm", webm_plan}, {"mov", prores_plan}, {"gif", gif_plan}};
  return table;
}

}  // namespace

bool is_video_name(const fs::path& path) { return plans().contains(extension_of(path)); }

void require_video_name(const fs::path& path) {
  if (!is_video_name(path))
    throw InputError(path.string() + ": unknown video format; end the name in .mp4, .webm, .gif or .mov");
}

// The frames go down a pipe, so ffmpeg never reads a file name as a pattern, nor ends the film at a gap.
void write_video(const fs::path& path, const std::vector<fs::path>& frames, double fps, const Progress& progress,
                 const Soundtrack& soundtrack) {
  require_video_name(path);
  const Frames film(frames, progress);
  const Plan plan = plans().at(extension_of(path))(film, fps);
  const int width = film.width + (plan.format == RawFormat::rgb ? 0 : film.width % 2);
  const int height = film.height + (plan.format == RawFormat::rgb ? 0 : film.height % 2);

  PendingFile file(path);
  Arguments arguments{"ffmpeg",
                      "-v",
                      "error",
                      "-xerror",
                      "-y",
                      "-f",
                      "rawvideo",
                      "-pix_fmt",
                      pixel_format(plan.format),
                      "-s",
                      fmt::format("{}x{}", width, height),
                      "-framerate",
                      rate_text(plan.fps),
                      "-i",
                      "pipe:0"};
  std::optional<ScratchFolder> scratch;
  if (!soundtrack.empty() && extension_of(path) != "gif") {
    const Arguments more =
        soundtrack_arguments(soundtrack, extension_of(path), static_cast<double>(frames.size()) / fps,
                             scratch.emplace().path(), progress);
    arguments.insert(arguments.end(), more.begin(), more.end());
  }
  arguments.insert(arguments.end(), plan.codec.begin(), plan.codec.end());
  if (source_date("%Y")) arguments.insert(arguments.end(), {"-fflags", "+bitexact"});  // Or WebM has a random name.
  arguments.push_back("file:" + file.lend().string());

  Process ffmpeg(arguments, progress);
  for (size_t i = 0; i < plan.count; ++i)
    ffmpeg.write(raw_frame(film.read(i * film.size() / plan.count), width, height, plan.format));
  ffmpeg.finish();
  file.commit();
}

}  // namespace beltrace
