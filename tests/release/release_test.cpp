// What users wrote for each release, and stored with it, must go on working. v1/ and v2/ hold samples of both.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "batch/job.h"
#include "batch/sidecars.h"
#include "image/decode.h"
#include "support.h"

namespace beltrace {
namespace {

using Json = nlohmann::json;

const fs::path releases = BELTRACE_SOURCE "/tests/release";

struct Samples {
  std::string folder;
  int pixel_revision;
  std::vector<std::string> scenes;  ///< Between them, they use every key that was new.
  std::string inspected_frames;
  std::string argument_of_script;
  std::string checkpoint_options;
  /// What `inspect` gives more rightly now, by scene.
  std::multimap<std::string, std::string> corrected;

  friend std::ostream& operator<<(std::ostream& out, const Samples& samples) { return out << samples.folder; }
};

const std::array all_samples{
    Samples{"v1",
            1,
            {"solids", "deformations", "light", "curves", "rotations", "film"},
            "",
            "scenes/stamped.yaml",
            "",
            {{"curves", "/objects/4/frame_length"}}},  // It is 2π, and was 7e-6 short.
    Samples{"v2",
            4,
            {"meshes", "surfaces", "plots", "typeset", "arrays", "recording"},
            "--frames 1-2",
            "scenes",
            "--no-denoise",
            // Splines go by their chords, and automatic cameras frame a tube's true outline.
            {{"surfaces", "/objects/4/frame_length"},
             {"arrays", "/objects/0/frame_length"},
             {"arrays", "/camera/position"}}}};

Image second_frame(const Samples& samples, const std::string& name, int sample_count) {
  return Scene::load(releases / samples.folder / "scenes" / (name + ".yaml")).render(2, {48, 36, sample_count});
}

/// Everything in `released` is in `now`, with its type; and with `same_values`, its value.
void expect_kept(const Json& released, const Json& now, bool same_values,
                 std::span<const std::string> corrected = {}) {
  const Json leaves = now.flatten();
  const Json old_leaves = released.flatten();
  for (const auto& [path, value] : old_leaves.items()) {
    ASSERT_TRUE(leaves.contains(path)) << path;
    EXPECT_STREQ(leaves[path].type_name(), value.type_name()) << path;
    const auto is_named = [&, &path = path](const std::string& part) {
      return path.find(part) != std::string::npos;
    };
    if (!same_values || std::ranges::any_of(corrected, is_named)) continue;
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

class Release : public InScratch, public testing::WithParamInterface<Samples> {
 protected:
  void SetUp() override {
    InScratch::SetUp();
    fs::copy(releases / GetParam().folder, ".", fs::copy_options::recursive);
  }

  static bool has_same_pixels() { return GetParam().pixel_revision == pixel_revision; }
};

INSTANTIATE_TEST_SUITE_P(Each, Release, testing::ValuesIn(all_samples), testing::PrintToStringParamName());

TEST_P(Release, ScenesWithEveryKeyStillOpenAndInspectAlike) {
  for (const std::string& name : GetParam().scenes) {
    SCOPED_TRACE(name);
    const Outcome now = sh(fmt::format("beltrace inspect scenes/{}.yaml {}", name, GetParam().inspected_frames));
    ASSERT_EQ(now.err, "");
    std::vector<std::string> corrected;
    for (auto [each, end] = GetParam().corrected.equal_range(name); each != end; ++each)
      corrected.push_back(each->second);
    expect_kept(json_lines(read_file("made/" + name + ".jsonl")), json_lines(now.out), true, corrected);
  }
}

// The tolerance is for noise, and for mends such as that of a material's energy.
TEST_P(Release, ScenesWithEveryKeyStillLookAlike) {
  for (const std::string& name : GetParam().scenes)
    EXPECT_LT(share_unlike(second_frame(GetParam(), name, 256), read_image("made/" + name + ".exr"), 0.06), 0.01)
        << name;
}

TEST_P(Release, StatsKeepTheirFields) {
  ok("beltrace render scenes/stamped.yaml -q -o 'frames/#.jpg' --stats stats.json");
  expect_kept(Json::parse(read_file("made/stats.json")), Json::parse(read_file("stats.json")), false);
}

TEST_P(Release, FramesEncodeAndAreGoodUntilTheRendererChanges) {
  for (const std::string format : {"png", "exr", "tif", "jpg"}) {
    SCOPED_TRACE(format);
    const std::string frames = fmt::format(" 'made/frames/#.{}' ", format);
    EXPECT_EQ(
        ok("beltrace encode --silent -q" + frames + "-o a.mp4 && ffprobe -v error -count_frames -of csv=p=0 " +
           "-show_entries stream=r_frame_rate,nb_read_frames a.mp4"),
        "12/1,2\n");
    const std::string job = " scenes/stamped.yaml -o" + frames;
    const Outcome verdict = sh("beltrace verify" + job);
    EXPECT_EQ(verdict.out, has_same_pixels() ? "" : "1-2\n");
    const std::string said = has_same_pixels() ? " 2" : "frames 1-2 are stale because the renderer changed";
    EXPECT_THAT(verdict.err, HasSubstr(said));
    EXPECT_THAT(sh("beltrace verify --set render.seed=1" + job).err,
                testing::AllOf(HasSubstr("stale: 1-2"), testing::Not(HasSubstr("renderer"))));
    EXPECT_THAT(sh("beltrace render --skip-existing" + job).err, HasSubstr(said));
  }
}

TEST_P(Release, CheckpointOpensAndResumesUntilTheRendererChanges) {
  const std::string bytes = read_file("made/checkpoint");
  Film film({.width = 32, .height = 8, .samples = 200'000}, {0, 0, 32, 8});
  ASSERT_TRUE(
      restore_checkpoint(bytes, {.version = "", .frame = 1, .hash = std::string(hash_in_checkpoint(bytes))}, film));
  EXPECT_THAT(film.done, testing::ElementsAre(1, 0));
  EXPECT_TRUE(near(color_at(film.image, 0, 0), {0.855, 0.8388, 0.807}, 1e-3)) << "the default background";

  const Outcome outcome =
      sh("cp made/checkpoint .long.exr.checkpoint; beltrace render scenes/stamped.yaml --frames 1 --size 32x8 "
         "--samples 200000 -o long.exr --progress json " +
         GetParam().checkpoint_options);
  EXPECT_THAT(outcome.err,
              HasSubstr(has_same_pixels() ? "\"resumed\":true" : "stale because the renderer changed"));
}

TEST_P(Release, ScriptWithEveryOptionStillRuns) { ok("./commands.sh " + GetParam().argument_of_script); }

using SecondRelease = InScratch;

TEST_F(SecondRelease, CueSheetsStillGiveTheirSoundAndSubtitles) {
  fs::copy(releases / "v2", ".", fs::copy_options::recursive);
  ok(R"(sed -i "s|FOLDER|$PWD|" made/frames/.*.sound && beltrace encode -q 'made/frames/#.png' -o a.mp4)");
  EXPECT_EQ(ok("ffprobe -v error -of csv=p=0 -show_entries stream=codec_type a.mp4"), "video\naudio\nsubtitle\n");
  EXPECT_THAT(ok("ffmpeg -v error -i a.mp4 -f srt -"),
              testing::AllOf(HasSubstr("A \"saddle\", é"), HasSubstr("A tube")));
  EXPECT_THAT(sh("ffmpeg -i a.mp4 -af volumedetect -f null -").err,
              testing::ContainsRegex("max_volume: -[0-9]\\."));
}

TEST_F(SecondRelease, RecordingStillEndsWhereItDid) {
  const std::string last =
      ok(fmt::format("beltrace inspect '{}/v2/scenes/recording.yaml' | tail -1", releases.string()));
  expect_kept(Json::parse(read_file(releases / "v2/made/recording-end.json")), Json::parse(last), true);
}

// Instruction sets and compilers round differently, which sends a path or two another way.
TEST(Pixels, AreTheReferencesUntilTheRevisionIsRaised) {
  ASSERT_EQ(read_file(releases / "pixels/revision"), fmt::format("{}\n", pixel_revision))
      << "pixel_revision has been raised; now do ./run references";
  for (const Samples& samples : all_samples) {
    for (const std::string& name : samples.scenes) {
      const Decoded reference = read_image(releases / "pixels" / (name + ".exr"));
      EXPECT_LT(share_unlike(second_frame(samples, name, 4), reference, 1e-4), 0.005)
          << name << " has other pixels; if that is meant, raise pixel_revision in renderer/batch/job.h";
    }
  }
}

}  // namespace
}  // namespace beltrace
