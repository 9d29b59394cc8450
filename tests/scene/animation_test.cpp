#include <fmt/format.h>

#include "scene/timeline.h"
#include "support.h"

namespace beltrace {
namespace {

using Animation = InScratch;

Report report_at(const std::string& node, double time) {
  const SharedList<Report> reports =
      Timeline("animation: {fps: 4}\nparameters: {twice: 2*time}\nobjects: [" + node + "]", "s.yaml")
          .state_at(1 + static_cast<int>(4 * time))
          .reports;
  return reports[reports.size() - 1];
}

Quaternion rotation_at(const std::string& rotation, double time) {
  return report_at("{type: box, rotate: " + rotation + "}", time).rotation;
}

TEST_F(Animation, NumbersAndVectorsFollowKeysAndFormulas) {
  const std::string keys = "{type: box, translate: {keys: [[1, [0, 0, 0]], [2, [4, 8, 0]], [3, [0, 16, 0]]]";
  EXPECT_TRUE(near(report_at(keys + "}}", 0).position, {0, 0, 0}));
  EXPECT_TRUE(near(report_at(keys + "}}", 1.25).position, {1, 2, 0}));
  EXPECT_TRUE(near(report_at(keys + "}}", 9).position, {0, 16, 0}));
  EXPECT_TRUE(near(report_at(keys + ", ease: smooth}}", 1.25).position, {0.625, 1.25, 0}));
  EXPECT_TRUE(near(report_at(keys + ", spline: cubic}}", 1.5).position, {2.75, 4, 0}));
  EXPECT_TRUE(
      near(report_at("{type: box, translate: [1/3, sin(pi*time), twice + frame]}", 0.5).position, {1.0 / 3, 1, 4}));
}

TEST_F(Animation, TwoTurnsPassMinusOne) {
  for (const std::string spline : {"slerp", "catmull_rom", "bezier", "bspline", "rational"}) {
    const std::string track =
        "{spline: " + spline + ", keys: [[0, {axis: z, angle: 0}], [2, {axis: z, angle: 720}]]}";
    EXPECT_TRUE(near(rotation_at(track, 1), {-1, {}}, 1e-9)) << spline;
    EXPECT_TRUE(near(rotation_at(track, 2), {1, {}}, 1e-9)) << spline;
  }
  EXPECT_TRUE(near(rotation_at("{axis: z, angle: 360*time}", 1), {-1, {}}));
  EXPECT_TRUE(
      near(rotation_at("{keys: [[0, {axis: z, angle: 0}], [1, {axis: -z, angle: 360}]]}", 0.5), {0, -z_axis}));
}

TEST_F(Animation, FormsAgreeAndKeysTakeTheShortWay) {
  const Quaternion third{0.5, {0.5, 0.5, -0.5}};
  for (const std::string form :
       {"{wxyz: [1, 1, 1, -1]}", "{xyzw: [1, 1, -1, 1]}", "{euler: [90, 90, 0]}", "{axis: [1, 1, -1], angle: 120}",
        "[{axis: x, angle: 90}, {axis: y, angle: 90}]"}) {
    EXPECT_TRUE(near(rotation_at(form, 0), third)) << form;
  }
  EXPECT_TRUE(near(rotation_at("{euler: [90, 90, 0], order: yxz}", 0), {0.5, splat(0.5)}));
  const std::string keys = "keys: [[0, {euler: [0, 0, 0]}], [1, {euler: [0, 0, 270]}]]}";
  EXPECT_TRUE(near(rotation_at("{" + keys, 0.5), Quaternion::turn(radians(-45), z_axis)));
  EXPECT_TRUE(near(rotation_at("{spline: euler, " + keys, 0.5), Quaternion::turn(radians(135), z_axis)));
  EXPECT_TRUE(near(
      rotation_at("{speed: constant, keys: [[0, {}], [3, {axis: z, angle: 10}], [4, {axis: z, angle: 100}]]}", 1),
      Quaternion::turn(radians(25), z_axis), 1e-9));
}

TEST_F(Animation, NestedNodesAreReportedInTheWorld) {
  const Report inner = report_at(
      "{type: group, scale: 2, rotate: {axis: z, angle: 90}, translate: [0, 0, 1], of: {name: in, type: box, "
      "translate: [1, 0, 0]}}",
      0);
  EXPECT_EQ(inner.name, "in");
  EXPECT_TRUE(near(inner.position, {0, 2, 1}));
  EXPECT_TRUE(near(inner.rotation, Quaternion::turn(pi / 2, z_axis)));
}

TEST_F(Animation, CameraOrbitsAndStrobeShowsEachInstant) {
  Timeline timeline(
      "camera: {position: [0, 1, 4], look_at: [0, 1, 0], orbit: 90*time}\n"
      "objects: [{type: strobe, count: 3, to: 2, of: {name: a, type: box, translate: [time^2, 0, 0]}}]",
      "s.yaml");
  const ShotState state = timeline.state_at(25);
  EXPECT_TRUE(near(state.camera.position, {4, 1, 0}));
  ASSERT_EQ(state.reports.size(), 4U);
  EXPECT_TRUE(near(state.reports[3].position, {4, 0, 0}));
}

TEST_F(Animation, DemonstratorKeepsItsLengthAndMultiplies) {
  const auto figures = [](const std::string& keys, double time) {
    return report_at("{type: demonstrator, " + keys + "}", time).figures;
  };
  for (int i = 0; i < 40; ++i) EXPECT_NEAR(figures("moves: [i, j, k, k]", i).at("belt_length")[0], 2, 1e-4);
  const auto quaternion = [&](const std::string& keys) { return figures(keys, 99).at("quaternion"); };
  EXPECT_THAT(quaternion("moves: [i, j, -k]"), testing::Pointwise(testing::DoubleNear(1e-9), {1, 0, 0, 0}));
  EXPECT_THAT(quaternion("group: tetrahedral, moves: [&a (1+i+j+k)/2, *a, *a]"),
              testing::Pointwise(testing::DoubleNear(1e-9), {-1, 0, 0, 0}));
  EXPECT_THAT(errors_of("objects: [{type: demonstrator, group: tetrahedral, moves: [1+i]}]"),
              HasSubstr("not in the group"));
}

TEST_F(Animation, ShotsCutAndFadeOnOneTimeline) {
  write_file(
      "parts/shared.yaml",
      "materials: {lamp: {type: emissive, strength: 1 + time}}\nparts: {ball: {type: sphere, material: lamp}}");
  Scene film = Scene::parse(R"(
include: parts/shared.yaml
image: {size: [5, 5], background: black}
animation: {fps: 2}
shots:
  - {seconds: 1, objects: [{type: part, use: ball}]}
  - {seconds: 1.5, objects: [{type: part, use: ball}]}
  - {seconds: 1, fade: 0.5})");
  ASSERT_EQ(film.frame_count(), 7);
  std::vector<float> middles;
  for (int frame = 1; frame <= 7; ++frame) middles.push_back(film.render(frame).at(2, 2)[0]);
  EXPECT_THAT(middles, testing::Pointwise(testing::FloatNear(1e-5), {1.0, 1.5, 1.0, 1.5, 2.0, 1.25, 0.0}));
}

TEST_F(Animation, FilmsSpinLoopsWithoutASeam) {
  Scene loop = Scene::load(BELTRACE_SOURCE "/scenes/spinning-cube.yaml");
  const RenderOptions small{.width = 48, .height = 48, .samples = 4};
  EXPECT_LT(difference(loop.render(1, small), loop.render(loop.frame_count() + 1, small)).second, 2e-4)
      << "rounding sends a few paths another way";
  EXPECT_GT(difference(loop.render(1, small), loop.render(loop.frame_count() / 2 + 1, small)).second, 1e-2);
}

TEST_F(Animation, EveryShippedSceneRendersSomething) {
  int count = 0;
  for (const std::string folder : {"/scenes", "/scenes/figures"}) {
    for (const auto& entry : fs::directory_iterator(BELTRACE_SOURCE + folder)) {
      if (entry.path().extension() != ".yaml" || entry.path().stem() == "style") continue;
      Timeline timeline = Timeline::load(entry.path());
      timeline.check(timeline.all_frames());
      EXPECT_THAT(timeline.take_warnings(), testing::IsEmpty()) << entry.path();
      Scene scene = Scene::load(entry.path());
      for (int step = 1; step<8; step += scene.frame_count()> 400 ? 1 : 4) {
        const Image image =
            scene.render(1 + scene.frame_count() * step / 8, {.width = 48, .height = 32, .samples = 2});
        EXPECT_GT(length(mean_color(image) - color_at(image, 0, 0)), 1e-3) << entry.path();
      }
      ++count;
    }
  }
  EXPECT_GE(count, 25);
}

TEST_F(Animation, LibraryKeepsTheSceneAfterABadSettingAndCanCancel) {
  Scene scene = Scene::parse("objects: [{name: ball, type: sphere}]");
  scene.set("objects.ball.radius", "2");
  EXPECT_THROW(scene.set("objects.ball.radius", "-1"), InputError);
  EXPECT_THROW(scene.set("objects.bowl.radius", "1"), InputError);
  EXPECT_NEAR(scene.cast(std::array{Ray{{0, 0, 5}, {0, 0, -1}}})[0].value_or(Hit{}).distance, 3, 1e-4);
  double last = 0;
  const auto half_way = [&](double share) { return (last = share) < 0.05; };
  EXPECT_THROW(scene.render(1, {.progress = half_way}), Cancelled);
  EXPECT_THAT(last, testing::AllOf(testing::Ge(0.05), testing::Lt(0.06)));
}

TEST(HeldBelt, PutsItsTagWhereThePaperSays) {
  const auto scene = [](const std::string& twist) {
    return "objects: [{type: demonstrator, length: 3, twist: " + twist + "}]";
  };
  const auto tag_at = [&](const std::string& twist) {
    const auto p = Timeline(scene(twist), "scene.yaml").state_at(1).reports[0].figures.at("tag_position");
    return Vec{p[0], p[1], p[2]};
  };
  EXPECT_TRUE(near(tag_at("[180, 0, 0]"), {0, -6 / pi, 0}));
  EXPECT_TRUE(near(tag_at("[0, 180, 0]"), {6 / pi, 0, 0}));
  EXPECT_TRUE(near(tag_at("[0, 0, 180]"), {0, 0, 3}));
  EXPECT_TRUE(near(tag_at("[0, 0, 0]"), {0, 0, 3}));
  EXPECT_THAT(errors_of(scene("[300, 300, 0]")), HasSubstr("at most 360"));
}

}  // namespace
}  // namespace beltrace
