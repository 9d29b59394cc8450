// No frame is lost, or passed off as current.
#include <fmt/format.h>

#include "support.h"

namespace beltrace {
namespace {

using testing::AllOf;

class Keeping : public InScratch {
 protected:
  void SetUp() override {
    InScratch::SetUp();
    write_file("ball.obj", sphere_obj(4));
    write_file("s.yaml",
               "image: {size: [16, 16]}\nrender: {samples: 1}\nanimation: {frames: 6}\nobjects: {type: mesh, file: "
               "ball.obj}\n");
  }
  static double frames_in(const std::string& video) {
    return numbers_in(ok("ffprobe -v error -count_frames -show_entries stream=nb_read_frames -of csv=p=0 " + video))
        .at(0);
  }
};

TEST_F(Keeping, FramesLeftFromALongerFilmAreLeftOutOrRefused) {
  ok("beltrace render s.yaml -q -o 'f/#.png' && beltrace render s.yaml -q --set animation.frames=3 -o 'f/#.png'");
  EXPECT_THAT(sh("beltrace encode 'f/#.png' -q -o a.mp4").err,
              AllOf(HasSubstr("frames 4-6"), HasSubstr("left out")));
  EXPECT_EQ(frames_in("a.mp4"), 3);
  const Outcome asked = sh("beltrace encode 'f/#.png' --frames 1-6 -q -o b.mp4");
  EXPECT_EQ(asked.status, 1);
  EXPECT_FALSE(fs::exists("b.mp4"));
}

TEST_F(Keeping, AnyOtherMixtureIsNamed) {
  ok("beltrace render s.yaml -q -o 'f/#.png'");
  EXPECT_EQ(sh("beltrace encode 'f/#.png' -q -o a.mp4").err, "");
  ok("beltrace render s.yaml -q --frames 3,5 --samples 2 -o 'f/#.png'");
  EXPECT_THAT(sh("beltrace encode 'f/#.png' -q -o a.mp4").err,
              testing::ContainsRegex("warning: frames 3(,5|-5x2) of"));
  EXPECT_EQ(frames_in("a.mp4"), 6);
}

TEST_F(Keeping, ADraftReplacesNoFinishedFrame) {
  ok("beltrace render s.yaml -q -o a.mp4 && beltrace render s.yaml -q --draft -o a.mp4 && beltrace verify s.yaml "
     "-o a.mp4");
  const Outcome over = sh("beltrace render s.yaml -q --draft -o 'a.frames/####.png'");
  EXPECT_EQ(over.status, 2);
  EXPECT_THAT(over.err, HasSubstr("finished frames 1-6"));
  ok("beltrace render s.yaml -q --draft -o 'd/#.png' && beltrace render s.yaml -q --draft -o 'd/#.png' && beltrace "
     "render s.yaml -q -o 'd/#.png'");
}

TEST_F(Keeping, ADraftReplacesNoFinishedStill) {
  const std::string render = "beltrace render s.yaml -q --frames 1";
  ok(render + " --draft && " + render + " --draft && " + render + " && sha256sum out/s.png >sums");
  EXPECT_EQ(ok("ls out"), "s.png\n");
  const Outcome over = sh(render + " --draft -o out/s.png");
  EXPECT_EQ(over.status, 2);
  EXPECT_THAT(over.err, HasSubstr("is a finished picture"));
  EXPECT_THAT(sh("beltrace render s.yaml --frames 1 --draft").err, HasSubstr("to out/s.draft.png"));
  ok("sha256sum -c sums && test -s out/s.draft.png");
}

TEST_F(Keeping, NoOutputReplacesAnInput) {
  ok("oiiotool --pattern checker 8x8 3 -o t.png && ln -s t.png link.png && sha256sum s.yaml ball.obj t.png >sums");
  const std::string textured =
      " --frames 1 --set 'objects.material={type: diffuse, color: {type: image, file: t.png}}'";
  for (const std::string& command :
       std::vector<std::string>{"render s.yaml -o 'f/#.png' --stats s.yaml", "export s.yaml --frames 1 -o ball.obj",
                                "export ball.obj -o ./ball.obj", "render s.yaml -o link.png" + textured,
                                "sheet s.yaml -o t.png" + textured}) {
    const Outcome outcome = sh("beltrace " + command);
    EXPECT_EQ(outcome.status, 2) << command;
    EXPECT_THAT(outcome.err, HasSubstr("would be replaced")) << command;
  }
  ok("sha256sum -c sums");
}

TEST_F(Keeping, WhatAKilledProcessLeftIsGoneAfterTheNextRun) {
  ok("mkdir -p tmp/beltrace-scratch-abcdef tmp/other out && touch tmp/beltrace-scratch-abcdef/x "
     "out/.beltrace-0123456789abcdef.tmp");
  ok("TMPDIR=$PWD/tmp beltrace export s.yaml --frames 1 --threads 1 -o out/a.stl");
  EXPECT_EQ(ok("ls -A out tmp | xargs"), "out: a.stl tmp: other\n");
}

TEST_F(Keeping, TheSameRenderGivesTheSameBytes) {
  const std::string all =
      "for kind in png exr tif jpg pdf mp4 webm; do SOURCE_DATE_EPOCH=1000000000 beltrace render s.yaml -q "
      "--frames 1 "
      "--set 'labels={text: a, at: [0.5, 0.5]}' -o $d/a.$kind || exit; done";
  ok("d=one; " + all + "; sleep 1.1; d=two; " + all +
     "; for f in one/a.???{,?}; do cmp $f two/${f#one/} || exit; done");
}

TEST_F(Keeping, TelevisionsRatesAreExact) {
  EXPECT_EQ(ok("beltrace render s.yaml -q -o 'f/#.png' && beltrace encode 'f/#.png' -q --fps 29.97 -o a.mp4 && "
               "ffprobe -v error -show_entries stream=r_frame_rate -of csv=p=0 a.mp4"),
            "30000/1001\n");
}

TEST_F(Keeping, PlainProgressIsALineASecondAtMost) {
  const auto start = std::chrono::steady_clock::now();
  const Outcome outcome =
      sh("beltrace render s.yaml --set animation.frames=100 --progress plain -o 'f/#.png' 2>&1 | grep -c Progress");
  EXPECT_LE(numbers_in(outcome.out).at(0),
            1 + std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
}

}  // namespace
}  // namespace beltrace
