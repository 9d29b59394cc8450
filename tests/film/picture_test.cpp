#include <fmt/format.h>

#include "image/encode.h"
#include "math/bounds.h"
#include "support.h"

namespace beltrace {
namespace {

using Picture = InScratch;

/// Two units square, seen along -z, 40 pixels a side.
std::string flat(const std::string& objects, const std::string& image = "", const std::string& camera = "") {
  return fmt::format(
      "image: {{size: [40, 40], filter: box, background: black, {}}}\nlights: []\n"
      "camera: {{position: [0, 0, 5], look_at: [0, 0, 0], projection: orthographic, height: 2, {}}}\nobjects: [{}]",
      image, camera, objects);
}

constexpr const char* busy = R"(
image: {size: [70, 50], passes: [depth, normal, albedo, id, steps], outline: {width: 6}}
render: {samples: 48, noise: 0.02, seed: 7, shutter_steps: 4}
animation: {frames: 3}
camera: {aperture: 0.05, shutter: 180}
labels: [{text: Label, size: 60}]
objects:
  - {type: belts, count: 40, width: 0.08, deform: {type: spin, angle: 900*time}}
  - {type: formula, f: "x^4 + y^4 + z^4 - 0.01", material: {type: glass, roughness: 0.2}}
  - {type: sphere, radius: 0.2, translate: [1, 1, 0], material: {type: emissive, strength: 5}}
  - {type: arrow, to: [-1, 1, 0], radius: 0.05, material: {type: metal, opacity: 0.6}}
  - {type: floor}
)";

TEST_F(Picture, DependsOnNeitherThreadsNorCropNorOtherFrames) {
  const Image alone = render(busy, 2, {.threads = 1});
  Scene scene = Scene::parse(busy);
  scene.render(3);
  EXPECT_EQ(scene.render(2, {.threads = 5}).pixels, alone.pixels);
  const Image part = scene.render(2, {.crop = Window{13, 9, 41, 38}});
  for (int y = 9; y < 47; ++y) ASSERT_TRUE(std::equal(part.at(13, y), part.at(53, y), alone.at(13, y))) << y;
  EXPECT_TRUE(std::ranges::all_of(alone.pixels, [](float x) { return std::isfinite(x); }));
  scene.set("render.seed", "8");
  EXPECT_NE(scene.render(2).pixels, alone.pixels);
}

TEST_F(Picture, PassesHoldWhatTheContractSays) {
  const Image image = render(R"(
image: {size: [41, 41], passes: [steps, id, albedo, normal, depth]}
camera: {position: [0, 0, 5], look_at: [0, 0, 0], fov: 40}
objects: [{type: sphere, radius: 0.1, translate: [9, 9, 9]}, {type: box, size: 2, translate: [0, 0.5, 0], material: {type: diffuse, color: [0.1, 0.2, 0.3]}}])");
  EXPECT_THAT(image.channels, testing::ElementsAre("R", "G", "B", "A", "Z", "normal.X", "normal.Y", "normal.Z",
                                                   "albedo.R", "albedo.G", "albedo.B", "id", "steps"));
  const float* p = image.at(28, 3);
  EXPECT_NEAR(p[4], 4, 1e-5) << "along the axis, not along the ray";
  EXPECT_TRUE(near(color_at(image, 28, 3, 5), z_axis, 1e-5));
  EXPECT_TRUE(near(color_at(image, 28, 3, 8), {0.1, 0.2, 0.3}, 1e-5));
  EXPECT_EQ(p[11], 2);
  EXPECT_GE(p[12], 1);
  EXPECT_EQ(image.at(20, 38)[4], 1e10F);
  EXPECT_EQ(image.at(20, 38)[11], 0);
}

TEST_F(Picture, CoverageIsTheArea) {
  EXPECT_NEAR(mean_color(render(flat("{type: sphere, radius: 0.8, material: {type: emissive}}"))).y, pi * 0.64 / 4,
              5e-4);
}

TEST_F(Picture, ShutterSmearsObjectsCamerasAndDeformations) {
  const std::string glow = "{type: box, material: {type: emissive}, ";
  // Each edge moves one unit while the shutter is open, so a point a quarter beyond it is a quarter covered.
  EXPECT_NEAR(color_at(render(flat(glow + "translate: [48*time, 0, 0]}", "", "shutter: 180")), 35, 20).y, 0.225,
              0.035);
  EXPECT_NEAR(
      color_at(render(flat(glow + "deform: {type: displace, by: 48*time, along: x}}", "", "shutter: 180")), 35, 20)
          .y,
      0.225, 0.035);
  const std::string bar = glow + "size: [4, 0.02, 0.02]}";
  EXPECT_EQ(color_at(render(flat(bar, "", "rotate: {axis: z, angle: 2160*time}")), 35, 16).y, 0);
  EXPECT_GT(color_at(render(flat(bar, "", "rotate: {axis: z, angle: 2160*time}, shutter: 180")), 35, 16).y, 0.01);
}

TEST_F(Picture, LensSpreadsAPointOverItsCircleOfConfusion) {
  const std::string dot = "{type: sphere, radius: 0.1, material: {type: emissive}}";
  const Image blurred = render(flat(dot, "", "aperture: 1, focus: 2.5"), 1, {.samples = 1024});
  EXPECT_NEAR(color_at(blurred, 24, 20).y, square(0.1 / 0.5), 0.006);
  EXPECT_EQ(color_at(blurred, 34, 20).y, 0);
  EXPECT_NEAR(color_at(render(flat(dot, "", "aperture: 1")), 20, 20).y, 1, 0.1);
}

TEST_F(Picture, TexturesAndFacesStickToTheUndeformedBody) {
  Image texture{2, 1, {0, 0, 2, 1}, {"R", "G", "B", "A"}, {0.2F, 0, 0, 1, 0, 0, 0.2F, 1}};
  write_image("two.png", texture, {.bits = 16});
  const auto card = [](const std::string& color) {
    // The shells turn it over about y, so its left shows on the right.
    return render(
        flat("{type: belt, direction: x, normal: -z, from: -1, width: 2, material: black, back: {type: emissive, "
             "color: " +
             color + "}, deform: {type: shells, inner_radius: 0, outer_radius: 9, path: {axis: z, angle: 180}}}"));
  };
  EXPECT_TRUE(
      near(color_at(card("{type: stripes, colors: [red, lime, blue], axis: x, width: 0.3}"), 10, 20), {0, 1, 0}));
  EXPECT_TRUE(near(color_at(card("{type: checker, colors: [red, blue], size: 1}"), 10, 10), {0, 0, 1}));
  EXPECT_TRUE(near(color_at(card("{type: gradient, from: [0, 0, 0], to: [1, 0, 0], coordinates: uv}"), 9, 20),
                   splat(0.7625), 1e-3));
  EXPECT_TRUE(near(color_at(card("{type: image, file: two.png}"), 30, 20), {0.195, 0, 0.005}, 1e-3));
}

TEST_F(Picture, MeshKeepsItsOwnTextureByUv) {
  write_image("model/four.png",
              {2, 2, {0, 0, 2, 2}, {"R", "G", "B", "A"}, {1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 1, 1, 1, 1, 1, 1}}, {});
  write_file("model/card.mtl", "newmtl paper\nKd 1 1 1\nmap_Kd four.png\n");
  write_file("model/card.obj",
             "mtllib card.mtl\nusemtl paper\nv -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 "
             "1\nf 1/1 2/2 3/3 4/4\n");
  const Image image = render(flat("{type: mesh, file: model/card.obj}", "passes: albedo"));
  EXPECT_TRUE(near(color_at(image, 10, 10, 4), {1, 0, 0}, 0.07));
  EXPECT_TRUE(near(color_at(image, 30, 10, 4), {0, 1, 0}, 0.07));
  EXPECT_TRUE(near(color_at(image, 10, 30, 4), {0, 0, 1}, 0.07));
}

TEST_F(Picture, FloorShowsOnlyShadows) {
  const std::string scene = R"(
image: {size: [40, 40], background: transparent}
camera: {position: [0, 9, 0], look_at: [0, 0, 0], projection: orthographic, height: 8}
lights: [{type: sun, from: [1, 1, 0], angle: 0, irradiance: 3}, {type: sun, from: [-1, 1, 0], angle: 0, irradiance: 1}]
objects: [{type: sphere, translate: [0, 2.5, 0]}, {type: floor, height: 0}])";
  const Image image = render(scene);
  EXPECT_EQ(image.at(20, 2)[3], 0);
  EXPECT_EQ(image.at(20, 20)[3], 1);
  EXPECT_NEAR(image.at(7, 20)[3], 0.75, 1e-5);
  EXPECT_NEAR(image.at(32, 20)[3], 0.25, 1e-5);
}

TEST_F(Picture, ExposureAndCurveSpareTheBackground) {
  Scene scene = Scene::parse(
      flat("{type: sphere, radius: 0.5, material: {type: emissive, strength: 0.1}}", "exposure: 2, tone: filmic"));
  scene.set("image.background", "[0.9, 0.2, 0.1]");
  EXPECT_TRUE(near(color_at(scene.render(), 20, 20), splat(0.4), 1e-6));
  scene.set("image.exposure", "8");
  const Image bright = scene.render();
  EXPECT_THAT(bright.at(20, 20)[0], testing::AllOf(testing::Gt(0.98), testing::Lt(1)));
  EXPECT_EQ(bright.at(0, 0)[0], 0.9F);
}

TEST_F(Picture, OutlineHasItsWidthInPoints) {
  const Image image = render(R"(
look: figure
image: {width: 1in, height: 1in, dpi: 144, outline: {width: 1.5pt}}
camera: {position: [0, 0, 5], look_at: [0, 0, 0], projection: orthographic, height: 2}
objects: [{type: sphere, radius: 0.5, material: {type: emissive}}])",
                             1, {.samples = 16});
  EXPECT_NEAR((1 - mean_color(image).y) * 144 * 144 / (2 * pi * 36), 3, 0.25);
}

TEST_F(Picture, OutlineIsUnbrokenAtOneSample) {
  const std::string scene =
      "look: figure\nimage: {size: [120, 120], outline: {width: 2pt}}\n"
      "objects: [{type: torus, material: {type: emissive, color: blue}}]";
  EXPECT_LT(difference(render(scene, 1, {.samples = 1}), render(scene, 1, {.samples = 1024})).first, 0.1);
}

TEST_F(Picture, FormulaIgnoresItsScaleAndSurvivesPolesAndDomains) {
  const auto picture = [](const std::string& f, const std::string& more = "") {
    return render(
        fmt::format("image: {{size: [64, 64]}}\nrender: {{samples: 8}}\ncamera: {{position: [2, 2, 3]}}\nobjects: "
                    "[{{type: formula, f: '{}', {}}}]",
                    f, more));
  };
  EXPECT_LT(difference(picture("x*y - z^3"), picture("1000*(x*y - z^3)")).second, 1e-5);
  EXPECT_LT(
      difference(picture("x*y - z^3", "thickness: 0.05"), picture("(x*y - z^3)/1000", "thickness: 0.05")).second,
      1e-5);
  EXPECT_LT(difference(picture("1/y"), picture("y")).second, 5e-4);
  EXPECT_LT(difference(picture("sqrt(-y) - 9"), picture("y")).second, 5e-4);
  EXPECT_LT(difference(picture("log(r) + 0.5"), picture("r - exp(-0.5)")).second, 5e-4);
  for (const std::string f : {"x - x", "sin(1/(x*y))", "tan(9*r)", "x^y", "1/(x^2 + y^2)"}) {
    EXPECT_TRUE(std::ranges::all_of(picture(f).pixels, [](float x) { return x >= 0 && x < 100; })) << f;
  }
}

TEST_F(Picture, DefaultsFrameAndLightAnyScale) {
  for (const double scale : {0.001, 1000.0}) {
    const Image image =
        render(fmt::format("image: {{size: [80, 60], background: transparent}}\n"
                           "objects: [{{type: torus, scale: {0}, translate: [{0}*7, 0, 0], material: white}}]",
                           scale));
    Bounds covered;
    for (int i = 0; i < 80 * 60; ++i) {
      const std::div_t at = std::div(i, 80);
      if (image.at(at.rem, at.quot)[3] > 0) covered.include({1.0 * at.rem, 1.0 * at.quot, 0});
    }
    EXPECT_GT(min(covered.low.x, covered.low.y), 0);
    EXPECT_LT(covered.high.y, 59);
    EXPECT_GT(covered.high.y - covered.low.y, 42);
    EXPECT_GT(mean_color(image).y, 0.08);
  }
}

}  // namespace
}  // namespace beltrace
