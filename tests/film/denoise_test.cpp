#include <fmt/format.h>

#include "batch/job.h"
#include "batch/sidecars.h"
#include "support.h"

namespace beltrace {
namespace {

using Denoiser = InScratch;

constexpr const char* twisted = R"(
image: {size: [90, 70]}
camera: {position: [2.4, 1.5, 1.4], look_at: [0, 0, 0], fov: 35}
objects:
  - {type: sphere, radius: 0.25, material: {type: metal, roughness: 0.3}}
  - {type: belt, material: steelblue, back: orange, deform: {type: unfurl, t: 0.3 + time/50}}
  - {type: floor, height: -0.9}
)";

Image shot(const std::string& yaml, int samples, bool denoise, int frame = 1) {
  return render(yaml, frame, {.samples = samples, .denoise = denoise});
}

/// Root mean square, in about display values.
double error_between(const Image& a, const Image& b) {
  double sum = 0;
  const auto shown = [](double light) { return std::sqrt(min(light, 1)); };
  for (size_t i = 0; i < a.pixels.size(); ++i) sum += square(shown(a.pixels[i]) - shown(b.pixels[i]));
  return std::sqrt(sum / static_cast<double>(a.pixels.size()));
}

// A picture this small is nearly all edge, which is the filter's worst case.
TEST_F(Denoiser, IsWorthTwiceTheSamplesKeepsTheMeanAndConverges) {
  const Image truth = shot(std::string(twisted) + "render: {seed: 9}", 1024, false);
  const Image filtered = shot(twisted, 16, true);
  EXPECT_LT(error_between(filtered, truth), error_between(shot(twisted, 32, false), truth));
  EXPECT_NEAR(mean_color(filtered).y / mean_color(truth).y, 1, 0.003);
  const Image many = shot(twisted, 256, true);
  EXPECT_LT(error_between(many, truth), error_between(filtered, truth) / 2);
  EXPECT_LT(error_between(many, truth), error_between(shot(twisted, 256, false), truth) * 1.05);
}

// Seen from above, a floor of albedo ρ under a sky of 1 and a sun of irradiance 2π has radiance 3ρ. In the shadow
// of a far-off wall, which hides next to none of the sky, it has ρ.
constexpr const char* striped_floor = R"(
image: {{size: [64, 48], filter: box}}
camera: {{projection: orthographic, height: 48, position: [0, 10, 0], look_at: [0, 0, 0], up: [0, 0, -1]}}
lights: [{{type: sky, color: [1, 1, 1]}}, {{type: sun, from: [0, 1, 0], angle: 0, irradiance: 2*pi}}]
objects:
  - {{type: box, size: [200, 200, 200], translate: [0, -100, 0], material: {{type: diffuse, color: {{type: stripes, axis: z, width: 1, colors: [[0.1, 0.1, 0.1], [0.3, 0.3, 0.3]]}}}}}}
  - {{type: box, size: [100, 1, 100], translate: [-50, 3000, 0]}}
  {}
)";

TEST_F(Denoiser, KeepsStripesAPixelWideAndAShadowsEdgeEvenBehindGlass) {
  for (const char* cover : {"",
                            "- {type: box, size: [99, 1, 70], rotate: {axis: x, angle: 6}, translate: [0, 5, 0], "
                            "material: {type: glass, thin: "
                            "true, ior: 1.01}}"}) {
    const Image image = shot(fmt::format(striped_floor, cover), 32, true);
    for (const auto& [x, light] : {std::pair{10, 1}, {31, 1}, {32, 3}, {50, 3}}) {
      std::array<double, 2> rows{};  // The means of the even and the odd ones.
      for (int y = 0; y < 48; ++y) rows[y % 2] += color_at(image, x, y).y / (24 * light);
      EXPECT_NEAR(min(rows[0], rows[1]), 0.1, 0.01) << x << cover;
      EXPECT_NEAR(max(rows[0], rows[1]), 0.3, 0.02) << x << cover;
    }
  }
  // A slab that refracts blocks the sun, and leaves a noisy sky. Where the sun reaches it, it glares.
  const std::string slab = fmt::format(
      striped_floor, "- {type: box, size: [999, 1, 999], translate: [0, 5, 0], material: {type: glass}}");
  const Image truth = shot(slab, 1024, false);
  EXPECT_GT(abs(color_at(truth, 10, 20).y - color_at(truth, 10, 21).y), 0.04);
  EXPECT_LT(error_between(shot(slab, 16, true), truth), error_between(shot(slab, 32, false), truth));
}

TEST_F(Denoiser, LeavesTheBackgroundLabelsOutlinesAndPassesExact) {
  const std::string scene =
      "image: {size: [80, 60], background: '#336699', outline: {width: 18pt}, passes: [normal, albedo, depth]}\n"
      "camera: {position: [0, 0, 6], look_at: [0, 0, 0]}\nobjects: [{type: sphere}]\n"
      "labels: [{text: I, size: 150, color: red, at: [0.5, 0.5]}]";
  const Image plain = shot(scene, 8, false);
  const Image filtered = shot(scene, 8, true);
  std::map<std::string, int> seen;
  for (int y = 0; y < 60; ++y) {
    for (int x = 0; x < 80; ++x) {
      const Color color = color_at(plain, x, y);
      const bool far_off = std::hypot(x - 39.5, y - 29.5) > 25;
      const char* kind = far_off                   ? "background"
                         : color == Color{}        ? "ink"
                         : color == Color{1, 0, 0} ? "label"
                                                   : "lit";
      seen[kind] += color_at(filtered, x, y) == color ? 1 : kind == std::string("lit") ? 0 : -9999;
      EXPECT_TRUE(std::equal(plain.at(x, y) + 4, plain.at(x, y) + 11, filtered.at(x, y) + 4));
    }
  }
  for (const char* kind : {"background", "ink", "label"}) EXPECT_GT(seen[kind], 10) << kind;
  EXPECT_GT(difference(plain, filtered).first, 0.01);
}

TEST_F(Denoiser, PixelsDoNotDependOnCropsThreadsOrResuming) {
  const std::string scene = std::string(twisted) +
                            "  - {type: tube, path: {type: torus_knot, p: 2, q: 3}, radius: 0.05, scale: 0.4}\n"
                            "render: {samples: 16, denoise: true}";
  const Image whole = render(scene, 1, {.threads = 1});
  EXPECT_EQ(render(scene, 1, {.threads = 5}).pixels, whole.pixels);
  for (const Window& crop : {Window{0, 0, 35, 70}, {35, 3, 50, 34}, {44, 40, 1, 1}, {20, 51, 70, 19}}) {
    const Image part = render(scene, 1, {.crop = crop});
    int unlike = 0;
    for (int y = crop.y; y < crop.y + crop.height; ++y) {
      for (int x = crop.x; x < crop.x + crop.width; ++x)
        unlike += color_at(part, x, y) == color_at(whole, x, y) ? 0 : 1;
    }
    EXPECT_EQ(unlike, 0) << crop.x;
  }

  Job job(Timeline(scene, "s.yaml"), {}, 2);
  job.check(std::array{1}, {});
  const Frame frame = job.build(1);
  Film stopped = job.blank_film(frame);
  double done = 0;
  const Progress to_two_fifths{[&](double share) { done = share; }, {}, [&] { return done >= 0.4; }};
  EXPECT_THROW(job.expose(frame, stopped, to_two_fifths), Cancelled);
  Film resumed = job.blank_film(frame);
  ASSERT_TRUE(restore_checkpoint(save_checkpoint(stopped, job.stamp(1)), job.stamp(1), resumed));
  EXPECT_THAT(resumed.done, testing::AllOf(testing::Contains(0), testing::Contains(1)));
  job.expose(frame, resumed, {});
  EXPECT_EQ(resumed.image.pixels, whole.pixels);
}

// In a slow and even motion, all but a trace of the second difference in time is flicker.
TEST_F(Denoiser, ASlowShotFlickersLess) {
  const auto flicker = [](bool denoise) {
    const Image before = shot(twisted, 16, denoise, 1);
    Image between = shot(twisted, 16, denoise, 3);
    for (size_t i = 0; i < before.pixels.size(); ++i)
      between.pixels[i] = (between.pixels[i] + before.pixels[i]) / 2;
    return error_between(between, shot(twisted, 16, denoise, 2));
  };
  EXPECT_LT(flicker(true), 0.6 * flicker(false));
}

// Small lamps, by way of glass: the light on the floor is in a few samples, and so is that in the sphere's rim.
TEST_F(Denoiser, LeavesNoFirefliesAndNoBlackSpecks) {
  const auto part = [](int samples, bool denoise, const Window& crop) {
    return Scene::load(BELTRACE_SOURCE "/scenes/materials.yaml")
        .render(1, {.width = 400, .height = 400, .samples = samples, .crop = crop, .denoise = denoise});
  };
  /// The least and the greatest of any pixel's ratio to the median of those round it.
  const auto extremes = [](const Image& image) {
    std::pair<double, double> found{1, 1};
    const Window& w = image.window;
    for (int y = w.y + 1; y + 1 < w.y + w.height; ++y) {
      for (int x = w.x + 1; x + 1 < w.x + w.width; ++x) {
        std::array<double, 9> near;
        for (int k = 0; k < 9; ++k) near[k] = color_at(image, x + k % 3 - 1, y + k / 3 - 1).y;
        std::ranges::sort(near);
        const double ratio = color_at(image, x, y).y / near[4];
        found = {min(found.first, ratio), max(found.second, ratio)};
      }
    }
    return found;
  };
  const Window floor{240, 350, 60, 36};
  EXPECT_GT(extremes(part(96, false, floor)).second, 2);
  EXPECT_LT(extremes(part(96, true, floor)).second, 1.4);
  EXPECT_GT(extremes(part(8, true, {280, 280, 40, 50})).first, 0.5);
}

TEST_F(Denoiser, CopesWithOneSampleAndAnyBrightness) {
  for (const double stops : {-28, 0, 28}) {
    const std::string scene = fmt::format(
        "image: {{size: [24, 24], exposure: {0}}}\nobjects: [{{type: sphere, material: {{type: diffuse, color: "
        "[0.5, 0.5, 0.5]}}}}]\n"
        "lights: [{{type: sky, color: [{1}, {1}, {1}]}}]",
        -stops, std::exp2(stops));
    EXPECT_TRUE(near(color_at(shot(scene, 1, true), 12, 12), splat(0.5), 0.01)) << stops;
  }
}

TEST_F(Denoiser, TheFlagsOverrideTheSceneAndCountInTheHash) {
  write_file("s.yaml", std::string(twisted) + "render: {samples: 4, bounces: 5, clamp: 4}");
  ok("r='beltrace render s.yaml -q'; $r -o off.exr && $r --denoise -o on.exr && $r --draft -o draft.exr && "
     "$r --set render.denoise=true -o key.exr && $r --set render.denoise=true --no-denoise -o no.exr && "
     "same() { oiiotool $1.exr $2.exr --fail 0 --diff; } && same on key && same on draft && same off no && ! same "
     "on off");
  EXPECT_EQ(sh("beltrace verify s.yaml -o on.exr").out, "1\n");
  ok("beltrace verify s.yaml --denoise -o on.exr");
  EXPECT_THAT(ok("beltrace submit s.yaml --denoise -o 'f/#.png' --dry-run"), HasSubstr(" --denoise"));
}

}  // namespace
}  // namespace beltrace
