// What users wrote for the first release, and stored with it, must go on working. v1/ holds samples of both.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "batch/checkpoint.h"
#include "batch/job.h"
#include "image/decode.h"
#include "support.h"

namespace beltrace {
namespace {

using Json = nlohmann::json;

const fs::path release = BELTRACE_SOURCE "/tests/release";
constexpr std::array scene_names{"solids", "deformations", "light", "curves", "rotations", "film"};

fs::path scene_path(const std::string& name) { return release / "v1/scenes" / (name + ".yaml"); }

/// Everything in `released` is in `now`, with its type; and with `same_values`, its value.
void expect_kept(const Json& released, const Json& now, bool same_values) {
  const Json leaves = now.flatten();
  const Json old_leaves = released.flatten();
  for (const auto& [path, value] : old_leaves.items()) {
    ASSERT_TRUE(leaves.contains(path)) << path;
    EXPECT_STREQ(leaves[path].type_name(), value.type_name()) << path;
    if (!same_values) continue;
    if (!value.is_number()) {
      EXPECT_EQ(leaves[path], value) << path;
    } else if (!path.ends_with("/lipschitz")) {  // A bound, which may be made tighter.
      EXPECT_NEAR(leaves[path].get<double>(), value.get<double>(), 1e-6) << path;
    }
  }
}

Json json_lines(std::string text) {
  std::ranges::replace(text, '\n', ',');
  return Json::parse("[" + text + "0]");
}

/// The share of the pixels in which any of R, G, B and A differs by more than `tolerance`.
double share_unlike(const Image& image, const Decoded& reference, double tolerance) {
  if (reference.width != image.full_width || reference.height != image.full_height) return 1;
  double unlike = 0;
  for (size_t pixel = 0; pixel < image.window.area(); ++pixel) {
    bool alike = true;
    for (size_t c = 0; c < 4; ++c)
      alike = alike &&
              abs(image.pixels[pixel * image.channels.size() + c] - reference.rgba[4 * pixel + c]) <= tolerance;
    unlike += alike ? 0 : 1;
  }
  return unlike / static_cast<double>(image.window.area());
}

class Release : public InScratch {
 protected:
  void SetUp() override {
    InScratch::SetUp();
    fs::copy(release / "v1", ".", fs::copy_options::recursive);
  }
};

TEST_F(Release, ScenesWithEveryKeyStillOpenAndInspectAlike) {
  for (const std::string name : scene_names) {
    SCOPED_TRACE(name);
    const Outcome now = sh(fmt::format("beltrace inspect scenes/{}.yaml", name));
    ASSERT_EQ(now.err, "");
    expect_kept(json_lines(read_file("made/" + name + ".jsonl")), json_lines(now.out), true);
  }
}

// The tolerance is for noise, and for mends such as that of a material's energy.
TEST_F(Release, ScenesWithEveryKeyStillLookAlike) {
  for (const std::string name : scene_names)
    EXPECT_LT(share_unlike(Scene::load(scene_path(name)).render(2), read_image("made/" + name + ".exr"), 0.06),
              0.01)
        << name;
}

TEST_F(Release, StatsKeepTheirFields) {
  ok("beltrace render scenes/stamped.yaml -q -o 'frames/#.jpg' --stats stats.json");
  expect_kept(Json::parse(read_file("made/stats.json")), Json::parse(read_file("stats.json")), false);
}

TEST_F(Release, FramesEncodeAndAreGoodUntilTheRendererChanges) {
  for (const std::string format : {"png", "exr", "tif", "jpg"}) {
    SCOPED_TRACE(format);
    const std::string frames = fmt::format(" 'made/frames/#.{}' ", format);
    EXPECT_EQ(ok("beltrace encode -q" + frames + "-o a.mp4 && ffprobe -v error -count_frames -of csv=p=0 " +
                 "-show_entries stream=r_frame_rate,nb_read_frames a.mp4"),
              "12/1,2\n");
    const std::string job = " scenes/stamped.yaml -o" + frames;
    const Outcome verdict = sh("beltrace verify" + job);
    EXPECT_EQ(verdict.out, pixel_revision == 1 ? "" : "1-2\n");
    const std::string said = pixel_revision == 1 ? " 2" : "frames 1-2 are stale because the renderer changed";
    EXPECT_THAT(verdict.err, HasSubstr(said));
    EXPECT_THAT(sh("beltrace verify --set render.seed=1" + job).err,
                testing::AllOf(HasSubstr("stale: 1-2"), testing::Not(HasSubstr("renderer"))));
    EXPECT_THAT(sh("beltrace render --skip-existing" + job).err, HasSubstr(said));
  }
}

TEST_F(Release, CheckpointOpensAndResumesUntilTheRendererChanges) {
  const std::string bytes = read_file("made/checkpoint");
  Film film({.width = 32, .height = 8, .samples = 200'000}, {0, 0, 32, 8});
  ASSERT_TRUE(
      restore_checkpoint(bytes, {.version = "", .frame = 1, .hash = std::string(hash_in_checkpoint(bytes))}, film));
  EXPECT_THAT(film.done, testing::ElementsAre(1, 0));
  EXPECT_TRUE(near(color_at(film.image, 0, 0), {0.855, 0.8388, 0.807}, 1e-3)) << "the default background";

  const Outcome outcome =
      sh("cp made/checkpoint .long.exr.checkpoint; beltrace render scenes/stamped.yaml --frames 1 --size 32x8 "
         "--samples 200000 -o long.exr --progress json");
  EXPECT_THAT(outcome.err,
              HasSubstr(pixel_revision == 1 ? "\"resumed\":true" : "stale because the renderer changed"));
}

TEST_F(Release, ScriptWithEveryOptionStillRuns) { ok("./commands.sh scenes/stamped.yaml"); }

// Instruction sets and compilers round differently, which sends a path or two another way.
TEST(Pixels, AreTheReferencesUntilTheRevisionIsRaised) {
  ASSERT_EQ(read_file(release / "pixels/revision"), fmt::format("{}\n", pixel_revision))
      << "pixel_revision has been raised; now do ./run references";
  for (const std::string name : scene_names) {
    const Decoded reference = read_image(release / "pixels" / (name + ".exr"));
    EXPECT_LT(share_unlike(Scene::load(scene_path(name)).render(2, {.samples = 4}), reference, 1e-4), 0.005)
        << name << " has other pixels; if that is meant, raise pixel_revision in renderer/batch/job.h";
  }
}

}  // namespace
}  // namespace beltrace
