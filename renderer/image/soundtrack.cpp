#include "image/soundtrack.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <sstream>

#include "beltrace/error.h"
#include "math/number.h"

namespace beltrace {
namespace {

using Arguments = std::vector<std::string>;

constexpr int sample_rate = 48'000;

constexpr size_t bytes_a_sample = 2 * sizeof(float);

/// Each side is a weighted mean of the channels that there are, so mono keeps its level and surround cannot clip.
constexpr std::string_view to_stereo =
    "pan=stereo|FL<FL+FLC+0.7*FC+0.7*BL+0.7*SL+0.5*BC+DL|FR<FR+FRC+0.7*FC+0.7*BR+0.7*SR+0.5*BC+DR";

/// As much as ffmpeg would play, up to so many seconds, as raw stereo floats. Returns its length, which no header
/// can be trusted for. It goes on past damage, as a player does.
double decode(const fs::path& recording, double most_seconds, const fs::path& raw, const Progress& progress) {
  // No playlist is among these formats, so a recording cannot lead ffmpeg to another file, or to the network.
  constexpr const char* formats =
      "wav,w64,aiff,caf,au,flac,mp3,aac,ogg,mov,matroska,ac3,eac3,dts,truehd,loas,wv,ape,tta,tak,mpc,mpc8,shn,dsf,"
      "asf,amr,"
      "gsm,voc,sox,ircam,nistsphere,oma,rm,avi,flv,mpeg,mpegts,mxf,nut";
  Process ffmpeg({"ffmpeg",
                  "-v",
                  "error",
                  "-y",
                  "-max_error_rate",
                  "1",
                  "-protocol_whitelist",
                  "file",
                  "-format_whitelist",
                  formats,
                  "-i",
                  "file:" + fs::absolute(recording).string(),
                  "-map",
                  "0:a:0",
                  "-af",
                  fmt::format("aresample={},aformat=fltp,{}", sample_rate, to_stereo),
                  "-fs",
                  std::to_string(std::llround(max(most_seconds, 1) * sample_rate) * bytes_a_sample),
                  "-f",
                  "f32le",
                  "file:" + raw.string()},
                 progress);
  try {
    ffmpeg.finish();
    if (const size_t samples = fs::file_size(raw) / bytes_a_sample; samples > 0)
      return static_cast<double>(samples) / sample_rate;
  } catch (const Cancelled&) {
    throw;
  } catch (const Error& failure) {
    if (std::string_view(failure.what()).find("No space left") != std::string::npos) throw;
  }
  throw InputError(recording.string() + " holds no sound that can be read; give a WAV, FLAC, MP3, Ogg or M4A file");
}

/// From the input of that number to the stream [aN], which is silent but for the recording, and has no end.
std::string filter_for(const Sound& sound, size_t input, double length) {
  const double first = max(sound.start, sound.from);
  const double heard = max(min(sound.start + length, sound.to) - first, 0);
  const double fade = min(sound.fade, heard / 2);
  const auto samples = [](double seconds) { return std::llround(seconds * sample_rate); };
  std::string filter = fmt::format("[{}:a:0]apad,", input);
  const auto keep = [&](double from, double to) {
    filter += fmt::format("atrim=start_sample={}:end_sample={},asetpts=N/SR/TB,", samples(from), samples(to) + 1);
  };
  keep(first - sound.start, first - sound.start + heard);
  if (fade >= 1e-3)
    filter += fmt::format("afade=t=in:d={0:.6f},afade=t=out:st={1:.6f}:d={0:.6f},", fade, heard - fade);
  // A part of a film may start after the sound does.
  if (first < 0) keep(min(-first, heard), heard);
  return filter + fmt::format("volume={:.6f},adelay=delays={}S:all=1,apad[a{}];", heard > 0 ? sound.volume : 0,
                              samples(max(first, 0)), input);
}

/// In order, with no two at once and no empty line, which is all that MP4 and WebVTT can hold.
std::vector<Subtitle> one_at_a_time(const std::vector<Subtitle>& subtitles, double seconds) {
  std::set<long> changes;  // In hundredths of a second.
  const auto tick = [&](double time) { return std::lround(clamp(time, 0, seconds) * 100); };
  for (const Subtitle& subtitle : subtitles) changes.insert({tick(subtitle.from), tick(subtitle.to)});
  std::vector<Subtitle> result;
  for (auto next = changes.begin(); next != changes.end();) {
    const long from = *next++;
    std::string text;
    for (const Subtitle& subtitle : subtitles) {
      if (tick(subtitle.from) > from || tick(subtitle.to) <= from) continue;
      std::string written = subtitle.text;
      std::ranges::replace(written, '\r', '\n');
      std::istringstream lines(written);
      for (std::string line; std::getline(lines, line);)
        text += line.empty() ? "" : (text.empty() ? "" : "\n") + line;
    }
    if (!text.empty()) result.push_back({text, static_cast<double>(from) / 100, static_cast<double>(*next) / 100});
  }
  return result;
}

std::string clock_text(double seconds) {
  const long ticks = std::lround(seconds * 100);
  return fmt::format("{:02}:{:02}:{:02}.{:02}", ticks / 360'000, ticks / 6000 % 60, ticks / 100 % 60, ticks % 100);
}

std::string web_vtt(const std::vector<Subtitle>& subtitles) {
  std::string file = "WEBVTT\n";
  for (const auto& [text, from, to] : subtitles) {
    file += fmt::format("\n{}0 --> {}0\n", clock_text(from), clock_text(to));
    for (const char c : text)
      file += c == '<' ? "&lt;" : c == '>' ? "&gt;" : c == '&' ? "&amp;" : std::string(1, c);
    file += '\n';
  }
  return file;
}

/// ffmpeg makes MP4's subtitles from this format alone, in which {\ opens a command and \n ends a line. It has no
/// escape, so an unseen joiner goes between the two characters.
std::string sub_station(const std::vector<Subtitle>& subtitles) {
  std::string file =
      "[Script Info]\nScriptType: v4.00+\n\n[V4+ Styles]\nFormat: Name, Fontname, Fontsize, PrimaryColour\n"
      "Style: Default,Arial,16,&Hffffff\n\n[Events]\n"
      "Format: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text\n";
  for (const auto& [text, from, to] : subtitles) {
    file += fmt::format("Dialogue: 0,{},{},Default,,0,0,0,,", clock_text(from), clock_text(to));
    char last = 0;
    for (const char c : text) {
      if ((last == '{' && (c == '\\' || c == '\n')) || (last == '\\' && (c == 'n' || c == 'N'))) file += "\u2060";
      file += c == '\n' ? "\\N" : std::string(1, c);
      last = c;
    }
    file += '\n';
  }
  return file;
}

}  // namespace

void require_recording(const fs::path& file, const Progress& progress) {
  const ScratchFolder scratch;
  decode(file, 1, scratch.path() / "sound", progress);
}

Arguments soundtrack_arguments(const Soundtrack& soundtrack, const std::string& format, double seconds,
                               const fs::path& scratch, const Progress& progress) {
  Arguments inputs;
  Arguments options{"-map", "0:v", "-map_metadata", "-1", "-map_chapters", "-1"};
  const size_t count = soundtrack.sounds.size();
  std::string filters;
  std::string streams;
  for (size_t i = 1; i <= count; ++i) {
    const Sound& sound = soundtrack.sounds[i - 1];
    const fs::path raw = scratch / fmt::format("sound-{}", i);
    filters += filter_for(sound, i, decode(sound.file, sound.to - sound.start, raw, progress));
    inputs.insert(inputs.end(),
                  {"-f", "f32le", "-ar", std::to_string(sample_rate), "-ac", "2", "-i", "file:" + raw.string()});
    streams += fmt::format("[a{}]", i);
  }
  if (count > 0) {
    options.insert(options.end(),
                   {"-filter_complex",
                    fmt::format("{}{}amix=inputs={}:normalize=0,asetpts=N/SR/TB,atrim=end_sample={}[a]", filters,
                                streams, count, std::llround(seconds * sample_rate)),
                    "-map", "[a]", "-c:a",
                    format == "webm"  ? "libopus"
                    : format == "mov" ? "pcm_s16le"
                                      : "aac",
                    "-b:a", "192k"});
  }
  if (const auto subtitles = one_at_a_time(soundtrack.subtitles, seconds); !subtitles.empty()) {
    const bool web = format == "webm";
    write_file(scratch / "subtitles", web ? web_vtt(subtitles) : sub_station(subtitles));
    inputs.insert(inputs.end(), {"-f", web ? "webvtt" : "ass", "-i", "file:" + (scratch / "subtitles").string()});
    options.insert(options.end(), {"-map", fmt::format("{}:s", count + 1), "-c:s", web ? "copy" : "mov_text"});
  }
  inputs.insert(inputs.end(), options.begin(), options.end());
  return inputs;
}

}  // namespace beltrace
