#include <fmt/format.h>

#include "support.h"

namespace beltrace {
namespace {

using Output = InScratch;
using testing::ElementsAre;
using testing::Not;

constexpr const char* ball = R"(
image: {width: 1in, height: 0.5in, dpi: 66, background: "#336699"}
render: {samples: 16}
animation: {frames: 5, fps: 10}
objects: [{type: sphere, material: {type: emissive, color: "#e08020"}}]
)";

/// Of the first pixel, as oiiotool reads it.
constexpr const char* pixel = " --cut 1x1+0+0 --printstats | sed -n 's/.*Stats Max://p' | cut -d'(' -f1";

TEST_F(Output, FormatsKeepTheBackgroundTheDepthAndTheResolution) {
  write_file("s.yaml", ball);
  for (const std::string name : {"a.png", "a.tif", "a.jpg"}) {
    const std::string info =
        ok("beltrace render s.yaml --frames 2 -q -o " + name + " && oiiotool --info -v " + name);
    EXPECT_THAT(info, HasSubstr("66 x   33, 3 channel, uint8"));
    EXPECT_THAT(info, testing::ContainsRegex("XResolution: (66|65.9)"));
    EXPECT_THAT(info, testing::ContainsRegex("beltrace [0-9.]+ frame 2 of 5 fps 10 hash [0-9a-f]{32}"));
    const std::vector<double> corner = numbers_in(ok("oiiotool " + name + " --mulc 255" + pixel));
    EXPECT_THAT(corner, testing::Pointwise(testing::DoubleNear(name == "a.jpg" ? 1.1 : 0.001), {0x33, 0x66, 0x99}))
        << name;
  }
  EXPECT_THAT(ok("oiiotool --info -v a.tif"), HasSubstr("compression: \"lzw\""));
  for (const std::string name : {"b.png", "b.tif"}) {
    EXPECT_THAT(
        ok(fmt::format("beltrace render s.yaml --frames 1 -q --set image.bits=16 -o {0} && oiiotool --info {0}",
                       name)),
        HasSubstr("uint16"));
  }
}

TEST_F(Output, PngAlphaIsStraightWithNoFringeAndExrIsPremultiplied) {
  write_file("s.yaml", ball);
  const std::string command = "beltrace render s.yaml --frames 1 -q --set image.background=transparent -o ";
  const std::string png = ok(command + "a.png && ffmpeg -v error -i a.png -f rawvideo -pix_fmt rgba -");
  int partial = 0;
  for (size_t i = 0; i < png.size(); i += 4) {
    if (png[i + 3] != 0) {
      ASSERT_EQ(png.substr(i, 3), "\xe0\x80\x20");
    }
    partial += png[i + 3] != 0 && png[i + 3] != '\xff' ? 1 : 0;
  }
  EXPECT_GT(partial, 40);
  const std::vector<double> mean = numbers_in(ok(command + "a.exr && oiiotool --stats a.exr | grep Avg"));
  EXPECT_NEAR(mean.at(0) / mean.at(3), std::pow((0xe0 / 255.0 + 0.055) / 1.055, 2.4), 1e-4);
}

TEST_F(Output, DitherKeepsTheMeanBetweenLevels) {
  write_file("s.yaml",
             "image: {size: [64, 64]}\nrender: {samples: 1}\ncamera: {position: [0, 0, 0], look_at: [1, 0, 0]}\n"
             "objects: [{type: sphere, material: {type: emissive, strength: 5.3/255/12.92}}]");
  EXPECT_NEAR(numbers_in(ok("beltrace render s.yaml -q -o a.png && oiiotool --stats a.png | grep Avg")).at(0), 5.3,
              0.03);
}

TEST_F(Output, CropsJoinIntoTheWholePicture) {
  write_file("s.yaml", std::string(ball) + "labels: [{text: Across the join, size: 8}]");
  ok("r='beltrace render s.yaml -q --frames 1'; $r -o all.exr && $r --crop 0,0,30,33 -o l.exr && $r --crop "
     "30,0,36,33 -o r.exr &&"
     "oiiotool l.exr r.exr --add -o joined.exr && oiiotool --fail 0 --diff all.exr joined.exr");
  EXPECT_THAT(ok("oiiotool --info -v r.exr"), HasSubstr("full/display size: 66 x 33"));
}

TEST_F(Output, VideosHaveEveryFrameAndTheRightColours) {
  write_file("s.yaml", ball);
  for (const auto& [name, stream] : {std::pair{"a.mp4", "h264,66,34,yuv420p,5"},
                                     {"a.webm", "vp9,66,34,yuv420p,5"},
                                     {"a.mov", "prores,66,34,yuv422p10le,5"},
                                     {"a.gif", "gif,66,33,bgra,5"}}) {
    const std::string file = fmt::format("'-x: 100%d $y/{}'", name);
    ok("beltrace render s.yaml -q --output=" + file);
    EXPECT_THAT(ok("ffprobe -v error -count_frames -show_entries "
                   "stream=codec_name,width,height,pix_fmt,nb_read_frames -of csv ./" +
                   file),
                HasSubstr(stream));
    const std::string rgb = ok("ffmpeg -v error -i ./" + file +
                               " -frames 1 -sws_flags accurate_rnd+full_chroma_int -f rawvideo -pix_fmt rgb24 -");
    for (int c = 0; c < 3; ++c) EXPECT_NEAR(static_cast<uint8_t>(rgb.at(c)), 0x33 * (c + 1), 2) << name;
  }
}

TEST_F(Output, WhiteAndBlackAreAtTheirLevelsAndAGifsBackgroundIsExact) {
  write_file("s.yaml", ball);
  for (const auto& [color, level] : {std::pair{"white", 235}, {"black", 16}}) {
    for (const std::string name : {"a.mp4", "a.webm", "a.mov"}) {
      const std::string planes = ok(fmt::format(
          "beltrace render s.yaml -q --set image.background={} -o {} && ffmpeg -v error -i {} -frames 1 "
          "-f rawvideo -pix_fmt yuv420p -",
          color, name, name));
      EXPECT_EQ(static_cast<uint8_t>(planes.at(0)), level) << name;
    }
  }
  const std::string rgb =
      ok("beltrace render $SOURCE/scenes/spinning-cube.yaml -q --size 160x120 --samples 2 --set "
         "'image.background=#eeede9' "
         "--set animation.frames=2 -o a.gif && ffmpeg -v error -i a.gif -f rawvideo -pix_fmt rgb24 -");
  for (size_t at = 0; at < 60; at += 3) EXPECT_EQ(rgb.substr(at, 3), "\xee\xed\xe9");
}

TEST_F(Output, AGifHasTheFilmsLengthWithNoDelayThatBrowsersStretch) {
  ok("oiiotool --pattern constant:color=1,0,0 8x8 3 -d uint8 -o 0.png && for i in $(seq 13); do cp 0.png $i.png; "
     "done");
  for (const double fps : {10.0, 24.0, 30.0, 50.0, 60.0, 120.0}) {
    const std::string gif =
        ok(fmt::format("beltrace encode '#.png' -q --frames 1-13 --fps {} -o a.gif && cat a.gif", fps));
    int length = 0;
    for (size_t at = 0; (at = gif.find("\x21\xF9\x04", at + 1)) != std::string::npos; length += gif[at + 4])
      EXPECT_GE(gif[at + 4], 2);
    EXPECT_EQ(length, std::lround(1300 / fps)) << fps;
  }
}

TEST_F(Output, ProResKeepsTheAlphaOfExrFrames) {
  write_file("s.yaml", ball);
  const std::string film =
      "beltrace render s.yaml -q -o 'f/#.exr' $more && beltrace encode 'f/#.exr' -q -o a.mov && ";
  EXPECT_THAT(ok(film + "ffprobe -v error -show_entries stream=pix_fmt a.mov"), HasSubstr("yuv422p10le"));
  const std::string rgba = ok("more='--set image.background=transparent'; " + film +
                              "ffmpeg -v error -i a.mov -frames 1 -f rawvideo -pix_fmt rgba -");
  EXPECT_EQ(rgba.at(3), '\0');
  EXPECT_EQ(rgba.at(4 * (66 * 16 + 33) + 3), '\xff');
}

TEST_F(Output, FfmpegWritesNoFileThatIsLocked) {
  write_file("s.yaml", ball);
  write_file(
      "bin/ffmpeg",
      "#!/bin/sh\nfor last; do :; done\nflock -n \"${last#file:}\" true && PATH=${PATH#*:} exec ffmpeg \"$@\"\n");
  EXPECT_EQ(ok("chmod +x bin/ffmpeg; beltrace render s.yaml -q -o 'f/#.png' && PATH=$PWD/bin:$PATH beltrace encode "
               "'f/#.png' -q -o v/a.mp4 && ls -A v"),
            "a.mp4\n");
}

TEST_F(Output, TheIdPassHasASecondNameThatBlenderReads) {
  write_file("s.yaml", ball);
  ok("beltrace render s.yaml -q --frames 1 --set 'image.passes=[id, depth]' --set image.bits=16 -o a.exr &&"
     "oiiotool a.exr --ch Y=id a.exr --ch Y=id.X --fail 0 --diff");
  EXPECT_EQ(numbers_in(ok("oiiotool a.exr --ch id.X --printstats | grep Max")).at(0), 1);
}

TEST_F(Output, AMissingFontIsAWarningAndNoFontsAnError) {
  const auto with = [](const std::string& label) { return "objects: [{type: box}]\nlabels: [" + label + "]"; };
  EXPECT_THAT(warnings_of(with("{text: a, font: No Such}")),
              HasSubstr(":2:26: warning: the font 'No Such' is not installed"));
  EXPECT_THAT(warnings_of(with(R"({text: "\U0010FFFD"})")), HasSubstr("no font here has"));
  EXPECT_EQ(
      warnings_of(with("{text: a, font: liberation mono}, {text: b, font: 'No Such, serif'}, {math: '\\theta'}")),
      "");
  write_file("fonts.conf", "<fontconfig/>");
  write_file("s.yaml", with("{text: a}"));
  write_file("bare.yaml", "image: {size: [8, 8]}\n" + with(""));
  const std::string bare = "FONTCONFIG_FILE=$PWD/fonts.conf beltrace ";
  for (const char* command : {"render s.yaml -o a.png", "check s.yaml", "sheet bare.yaml --frames 1 -o a.png"}) {
    const Outcome outcome = sh(bare + command);
    EXPECT_NE(outcome.status, 0) << command;
    EXPECT_THAT(outcome.out + outcome.err, HasSubstr("no fonts"));
  }
  EXPECT_FALSE(fs::exists("a.png"));
  ok(bare + "render bare.yaml -o a.png");
}

TEST_F(Output, AGapInTheFramesIsAnError) {
  write_file("s.yaml", ball);
  ok("beltrace render s.yaml -q -o 'f/%02d.exr' && beltrace encode 'f/##.exr' -o whole.mp4 && rm f/03.exr "
     "f/05.exr");
  EXPECT_THAT(ok("ffprobe -v error -show_entries stream=r_frame_rate -of csv whole.mp4"), HasSubstr("10/1"));
  const Outcome gap = sh("beltrace encode 'f/##.exr' -o a.mp4");
  EXPECT_EQ(gap.status, 1);
  EXPECT_THAT(gap.err, HasSubstr("lacks frames 3,5"));
  EXPECT_EQ(sh("truncate -s -20 f/02.exr; beltrace encode 'f/##.exr' --frames 1-2 -o a.mp4").status, 1);
  EXPECT_FALSE(fs::exists("a.mp4"));
}

TEST_F(Output, SheetInPdfHasRealTextAndLosslessPictures) {
  write_file("s.yaml", R"(
look: figure
render: {samples: 2}
parameters: {t: 0}
objects: [{type: box, labels: {math: '\theta = {t}', values: {t: t}, at: [0, 0, 0]}}]
labels: [{text: '<b>&amp; {t} $x_1\ 100%', at: [0.5, 0.1]}])");
  const std::string command =
      "beltrace sheet s.yaml -q --sweep parameters.t=0,1/4,-1 --columns 2 --width 120mm --dpi 100 --caption 'at "
      "{value}' -o ";
  const std::string text = ok(command + "a.pdf && pdftotext -raw a.pdf -");
  for (const std::string part :
       {"(a) at 0", "(b) at 1/4", "(c) at -1", "0.25", "\u22121.00", "<b>&amp; {t} $x_1\\ 100%"})
    EXPECT_THAT(text, HasSubstr(part));
  EXPECT_THAT(ok("pdfinfo a.pdf"), HasSubstr("340.157 x"));
  EXPECT_THAT(ok("pdffonts a.pdf"),
              testing::AllOf(HasSubstr("Italic"), Not(testing::ContainsRegex(" no +(yes|no) +(yes|no) "))));
  EXPECT_THAT(ok("pdfimages -list a.pdf | awk 'NR > 2 {print $9, $13}'"), "image 100\nimage 100\nimage 100\n");
  EXPECT_THAT(ok(command + "a.tif && oiiotool --info a.tif"), HasSubstr("472 x"));
  EXPECT_THAT(numbers_in(ok(std::string("oiiotool a.tif --mulc 255") + pixel)), ElementsAre(255, 255, 255));
}

TEST_F(Output, LabelFollowsItsPointThroughTheDeformation) {
  const Image image = render(R"(
image: {size: [100, 100], background: black}
camera: {position: [0, 0, 5], look_at: [0, 0, 0], projection: orthographic, height: 2}
objects: [{type: sphere, radius: 1e-6, deform: {type: twist, rate: 90}, labels: {text: o, size: 30, at: [0.6, 0, 1]}}])");
  Vec moment;
  for (int y = 0; y < 100; ++y) {
    for (int x = 0; x < 100; ++x) moment += Vec{x + 0.5, y + 0.5, 1} * image.at(x, y)[0];
  }
  EXPECT_TRUE(near(moment / moment.z, {50, 20, 1}, 1.5));
}

}  // namespace
}  // namespace beltrace
