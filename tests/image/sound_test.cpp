#include <fmt/format.h>

#include <cstring>

#include "support.h"

namespace beltrace {
namespace {

/// The film lasts 3 s. tone.wav lasts 1 s, and its amplitude is ⅛.
class Audio : public InScratch {
 protected:
  void SetUp() override {
    InScratch::SetUp();
    ok("ffmpeg -v error -f lavfi -i sine=500:d=1:r=22050 -af 'pan=stereo|c0=c0|c1=c0' tone.wav");
  }

  static void film_with(const std::string& more) {
    write_file(
        "s.yaml",
        "image: {size: [16, 16]}\nrender: {samples: 1}\nanimation: {frames: 12, fps: 4}\nobjects: {type: box}\n" +
            more);
  }

  /// The amplitude in each quarter of a second, over the tone's.
  static std::vector<double> loudness(const std::string& video) {
    const std::string bytes = ok("ffmpeg -v error -i " + video + " -af 'pan=mono|c0=c0' -ar 8000 -f f32le -");
    std::vector<float> samples(bytes.size() / 4);
    std::memcpy(samples.data(), bytes.data(), 4 * samples.size());
    std::vector<double> levels((samples.size() + 1000) / 2000);
    for (size_t i = 0; i < std::min(samples.size(), 2000 * levels.size()); ++i)
      levels[i / 2000] += square(8.0 * samples[i]) / 1000;
    for (double& level : levels) level = std::sqrt(level);
    return levels;
  }

  static auto is(const std::vector<double>& levels, double within = 0.1) {
    return testing::Pointwise(testing::DoubleNear(within), levels);
  }
  static std::string streams(const std::string& video) {
    return ok("ffprobe -v error -show_entries stream=codec_name -of csv=p=0 " + video + " | xargs");
  }
};

TEST_F(Audio, StartsWhenToldAndIsPaddedInEveryFormat) {
  film_with("audio: {file: tone.wav, start: 0.5, volume: 2}\nsubtitles: [{text: a, from: 0, to: 9}]");
  for (const auto& [video, codecs] : {std::pair{"a.mp4", "h264 aac mov_text\n"},
                                      {"a.webm", "vp9 opus webvtt\n"},
                                      {"a.mov", "prores pcm_s16le mov_text\n"}}) {
    ok(fmt::format("beltrace render s.yaml -q -o {}", video));
    EXPECT_EQ(streams(video), codecs);
    EXPECT_THAT(loudness(video), is({0, 0, 2, 2, 2, 2, 0, 0, 0, 0, 0, 0})) << video;
    EXPECT_NEAR(
        numbers_in(ok(fmt::format("ffprobe -v error -show_entries format=duration -of csv=p=0 {}", video))).at(0),
        3, 0.05);
  }
  EXPECT_THAT(sh("beltrace render s.yaml -q -o a.gif").err, HasSubstr("a GIF holds no sound"));
}

TEST_F(Audio, WhateverFfmpegPlaysIsUsedWholeAndAtItsOwnLevel) {
  const std::string tone = "ffmpeg -v error -f lavfi -i sine=500:d=";
  ok(tone + "3 mono.flac && " + tone + "3 -f wav - | cat >streamed.wav && " + tone +
     "1.5 half.mp3 && cat half.mp3 half.mp3 >joined.mp3");
  // Its first frames are far the greatest, so its length by their rate is far too short.
  ok(tone + "0.25 -b:a 320k -write_xing 0 -id3v2_version 0 a.mp3 && " + tone +
     "2.8 -b:a 32k -write_xing 0 -id3v2_version 0 b.mp3 && cat a.mp3 b.mp3 >uneven.mp3");
  for (const std::string file : {"mono.flac", "streamed.wav", "joined.mp3", "uneven.mp3"}) {
    film_with("audio: {file: " + file + "}");
    ok("beltrace render s.yaml -q -o a.mov");
    EXPECT_THAT(loudness("a.mov"), is(std::vector(12, 1.0), file.ends_with("mp3") ? 0.2 : 0.01)) << file;
  }
  ok("head -c 44 mono.flac >empty.flac");
  film_with("audio: {file: empty.flac}");
  EXPECT_EQ(sh("beltrace check s.yaml").status, 2);
}

TEST_F(Audio, IsCutFadedAndMixed) {
  film_with(
      "audio: [{file: tone.wav, start: -0.75}, {file: tone.wav, start: 1, fade: 0.5}, {file: tone.wav, start: "
      "2.5}, {file: tone.wav, start: 7}]");
  ok("beltrace render s.yaml -q -o a.mov");
  const double low = std::sqrt(1.0 / 12);  // The root mean squares of the halves of a ramp.
  const double high = std::sqrt(7.0 / 12);
  EXPECT_THAT(loudness("a.mov"), is({1, 0, 0, 0, low, high, high, low, 0, 0, 1, 1}, 0.02));
  ok("beltrace render s.yaml -q --frames 6-11 -o a.mov");
  EXPECT_THAT(loudness("a.mov"), is({high, high, low, 0, 0, 1}, 0.02));
  EXPECT_THAT(sh("beltrace render s.yaml -q --frames 1-12x2 -o a.mov").err, HasSubstr("out of step"));
}

TEST_F(Audio, AShotsOwnGoByItsTime) {
  film_with(
      "subtitles: [{text: all, from: 0.5, to: 1.5}]\n"
      "shots: [{seconds: 1}, {seconds: 0.5, audio: {file: tone.wav}, subtitles: [{text: own, from: 0.25, to: 1}]}, "
      "{seconds: 1}]");
  ok("beltrace render s.yaml -q -o a.mp4");
  EXPECT_THAT(loudness("a.mp4"), is({0, 0, 0, 0, 1, 1, 0, 0, 0, 0}));
  EXPECT_EQ(ok("ffmpeg -v error -i a.mp4 -f srt - | sed -E 's/<[^>]*>|\\r//g' | xargs"),
            "1 00:00:00,500 --> 00:00:01,250 all 2 00:00:01,250 --> 00:00:01,500 all own 3 00:00:01,500 --> "
            "00:00:02,000 own\n");
}

TEST_F(Audio, NamesAndSubtitlesStayText) {
  fs::rename("tone.wav", "-a:b' [0];%d.wav");
  film_with(R"(audio: {file: "-a:b' [0];%d.wav"})"
            "\n"
            R"(subtitles: [{text: "<i>é, {x} & a\\b --> c\n\nd", from: 0, to: 1}])");
  ok("beltrace render s.yaml -q -o a.mp4 && beltrace render s.yaml -q -o a.webm");
  const std::string raw = " -map 0:s -c copy -f data -";
  EXPECT_THAT(ok("ffmpeg -v error -i a.mp4" + raw), HasSubstr("<i>é, {x} & a\\b --> c\nd"));
  EXPECT_EQ(ok("ffmpeg -v error -i a.webm" + raw), "&lt;i&gt;é, {x} &amp; a\\b --&gt; c\nd");
}

TEST_F(Audio, ChangesMakeNoFrameStaleAndReachEncode) {
  const std::string again = "beltrace render s.yaml -o 'f/##.png' --skip-existing";
  film_with("shots: [{}]");
  ok(again);
  film_with("audio: {file: tone.wav}\nshots: [{subtitles: [{text: a, from: 0, to: 1}]}]");
  ok("beltrace verify s.yaml -o 'f/##.png' && beltrace encode 'f/##.png' --scene s.yaml -o a.mp4");
  EXPECT_EQ(streams("a.mp4"), "h264 aac mov_text\n");
  EXPECT_THAT(sh(again).err, HasSubstr("kept 12"));
  ok("beltrace encode 'f/%02d.png' -o b.mp4 && beltrace encode 'f/##.png' --silent -o c.mp4");
  EXPECT_EQ(streams("b.mp4") + streams("c.mp4"), "h264 aac mov_text\nh264\n");
  film_with("shots: [{}]");
  ok(again + " && beltrace encode 'f/##.png' -o b.mp4");
  EXPECT_EQ(streams("b.mp4"), "h264\n");
}

TEST_F(Audio, ABadRecordingIsRefusedBeforeAnyFrame) {
  write_file("list.wav", "ffconcat version 1.0\nfile tone.wav\n");
  for (const auto& [more, message] : {std::pair{"audio: {file: none.wav}", "s.yaml:5:15: there is no file"},
                                      {"audio: {file: list.wav}", "s.yaml:5:15: list.wav holds no sound"},
                                      {"audio: {file: tone.wav, volume: time}", "cannot change with the time"},
                                      {"subtitles: [{text: a, from: 2, to: 1}]", "ends before it starts"}}) {
    film_with(more);
    for (const std::string command : {"check s.yaml", "render s.yaml -o a.mp4"}) {
      const Outcome outcome = sh("beltrace " + command);
      EXPECT_EQ(outcome.status, 2);
      EXPECT_THAT(outcome.err, HasSubstr(message));
    }
  }
  EXPECT_FALSE(fs::exists("a.frames"));
}

}  // namespace
}  // namespace beltrace
