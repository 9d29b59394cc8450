// What is valid, and yet would not give what its writer meant.
#include <fmt/format.h>

#include "image/ink.h"
#include "scene/timeline.h"

namespace beltrace {
namespace {

using testing::AllOf;
using testing::Not;

const std::string small = "image: {size: [64, 64], background: white}\nrender: {samples: 16}\n";

class Surprise : public InScratch {
 protected:
  static std::string warnings_of_render(const std::string& yaml) {
    write_file("s.yaml", yaml);
    return ok("beltrace render s.yaml -q -o a.png 2>&1");
  }
  static Bounds seen(const std::string& yaml, int frame = 1) {
    return ink_of(render(small + "lights: []\n" + yaml, frame));
  }
};

TEST_F(Surprise, ASettingWinsOverWhatAShotIncludesButNotOverItsOwn) {
  write_file("style.yaml", "render: {samples: 24, bounces: 3}\nobjects: {type: box}");
  write_file("s.yaml", "shots: [{include: style.yaml}, {include: style.yaml, render: {samples: 7}}]");
  const auto samples = [](const std::vector<std::string>& settings, int frame) {
    return Timeline::load("s.yaml", settings).state_at(frame, {}).settings.render.samples;
  };
  EXPECT_EQ(samples({"render.samples=2"}, 1), 2);
  EXPECT_EQ(samples({"render={samples: 2}"}, 1), 2);
  EXPECT_EQ(samples({"render.samples=2", "render.samples=3"}, 1), 3);
  EXPECT_EQ(samples({"shots.0.render.samples=5", "render.samples=2"}, 1), 5);
  EXPECT_EQ(samples({"render.samples=2"}, 2), 7);
  EXPECT_THAT(ok("beltrace check s.yaml --set render.samples=2 2>&1"), Not(HasSubstr("warning")));
}

TEST_F(Surprise, AKeyWithNoEffectGetsAWarning) {
  const std::string box = "objects: {type: box}\n";
  EXPECT_THAT(warnings_of(box + "render: {samples: 12}\nshots: [{render: {samples: 2}}, {render: {samples: 3}}]"),
              AllOf(HasSubstr(":2:19:"), HasSubstr("every shot overrides render.samples")));
  EXPECT_EQ(warnings_of(box + "render: {samples: 12}\nshots: [{render: {samples: 2}}, {seconds: 1}]"), "");
  EXPECT_THAT(warnings_of(box + "shots: [{image: {size: [9, 9]}}]"), HasSubstr("a film has one image.size"));
  write_file("s.yaml", "parameters: {width: 1}\nobjects: {type: box, size: width}");
  EXPECT_THAT(ok("beltrace check s.yaml --set parameters.widht=2 2>&1"),
              HasSubstr("nothing uses the parameter 'widht'"));
  EXPECT_THAT(ok("beltrace check s.yaml --set parameters.width=2 2>&1"), Not(HasSubstr("warning")));
}

TEST_F(Surprise, ABlankOrBlackPictureGetsAWarning) {
  EXPECT_EQ(warnings_of_render(small + "objects: [{type: sphere}, {type: floor}]"), "");
  EXPECT_THAT(
      warnings_of_render(small + "camera: {position: [0, 0, 0.5], look_at: [0, 0, 0]}\nobjects: {type: sphere}"),
      HasSubstr("nothing is visible"));
  EXPECT_THAT(
      warnings_of_render(
          small + "camera: {position: [50, 3, 0], look_at: [60, -1, 0]}\nobjects: [{type: sphere}, {type: floor}]"),
      HasSubstr("nothing is visible"));
  EXPECT_THAT(warnings_of_render(small + "lights: []\nobjects: {type: sphere}"), HasSubstr("add a light"));
}

TEST_F(Surprise, AClippedLabelGetsAWarning) {
  const std::string scene = small + "objects: {type: sphere}\nlabels: {math: '-20', at: [0.005, 0.5]";
  EXPECT_THAT(warnings_of_render(scene + "}"),
              AllOf(HasSubstr("s.yaml:4:"), HasSubstr("'-20' runs off the picture")));
  EXPECT_EQ(warnings_of_render(scene + ", anchor: left}"), "");
}

TEST_F(Surprise, PhiAsAnAngleGetsAWarning) {
  const auto of = [](const std::string& f) {
    return warnings_of("objects: {type: formula, radius: 2, f: '" + f + "'}");
  };
  EXPECT_THAT(of("r - 1 - 0.3*cos(3*phi)"), HasSubstr("atan2(y, x)"));
  EXPECT_EQ(of("r - 1 - 0.3*cos(3*atan2(y, x))") + of("r - 1 - 0.3*cos(goldenratio*x)") + of("phi*r - 1"), "");
  const std::string turned = "objects: {type: box, rotate: {axis: y, angle: phi}}\n";
  EXPECT_THAT(warnings_of(turned), HasSubstr("golden ratio"));
  EXPECT_EQ(warnings_of(turned + "parameters: {phi: 30}"), "");
}

TEST_F(Surprise, AFloorHidesNothingFromBelow) {
  for (const std::string projection : {"perspective", "orthographic"}) {
    const std::string scene =
        small + "camera: {from: [1, -0.55, 0.5], projection: " + projection + "}\nobjects: [{type: sphere}";
    const Image alone = render(scene + "]");
    EXPECT_EQ(difference(render(scene + ", {type: floor}]"), alone).first, 0);
    EXPECT_EQ(difference(render(scene + ", {type: group, of: {type: floor, material: red}}]"), alone).first, 0);
  }
}

TEST_F(Surprise, ACutterWithNoMaterialLeavesTheSolidsOwn) {
  const auto cut = [](const std::string& type, const std::string& members) {
    return render(
        small + fmt::format("camera: {{position: [0, 0, 6], look_at: [0, 0, 0]}}\nobjects: {{type: {}, of: [{}]}}",
                            type, members));
  };
  const std::string pair =
      "{type: union, of: [{type: sphere, translate: [-1, 0, 0], material: {type: emissive, color: red, strength: "
      "1}},"
      "{type: formula, f: r - 1, radius: 2, translate: [1, 0, 0], material: {type: emissive, color: blue, "
      "strength: 1}}]}";
  for (const Image& image : {cut("difference", pair + ", {type: box, size: 8, translate: [0, 0, 4]}"),
                             cut("intersection", "{type: box, size: 8, translate: [0, 0, -4]}, " + pair)}) {
    EXPECT_TRUE(near(color_at(image, 14, 32), {1, 0, 0}, 1e-3));
    EXPECT_TRUE(near(color_at(image, 50, 32), {0, 0, 1}, 1e-3));
  }
  const Image painted = cut(
      "difference",
      pair + ", {type: box, size: 8, translate: [0, 0, 4], material: {type: emissive, color: lime, strength: 1}}");
  EXPECT_TRUE(near(color_at(painted, 14, 32), {0, 1, 0}, 1e-3));
}

TEST_F(Surprise, TheCameraFramesTheSolidItself) {
  const Bounds ball = seen("objects: {type: sphere}");
  for (const std::string solid :
       {"{type: formula, f: r - 1, radius: 5}", "{type: formula, f: '(x-30)^2 + y^2 + z^2 - 1', radius: 100}",
        "{type: difference, of: [{type: sphere, radius: 9}, {type: formula, f: 1 - r, radius: 10}]}"}) {
    const Bounds found = seen("objects: " + solid);
    EXPECT_TRUE(near(found.low, ball.low, 4) && near(found.high, ball.high, 4)) << solid << found.low << found.high;
  }
}

TEST_F(Surprise, TheCameraHoldsAQuickJumpAndAStrayVertex) {
  const auto is_whole = [](const Bounds& box) {
    return !box.empty() && min(box.low.x, box.low.y) > 1 && max(box.high.x, box.high.y) < 63;
  };
  const std::string ball = "objects: {type: sphere, radius: 0.3, translate: ";
  EXPECT_TRUE(is_whole(
      seen("animation: {frames: 48000}\n" + ball + "{keys: [[5, [0, 0, 0]], [5.25, [0, 4, 0]], [5.5, [0, 0, 0]]]}}",
           127)));
  EXPECT_TRUE(is_whole(seen("animation: {frames: 480}\n" + ball + "[0, 4*exp(-400*(time - 5.25)^2), 0]}", 127)));

  write_file("spike.obj", sphere_obj(100) + "v 0 5 0\nv 1 0 0\nv -1 0 0\nf -1 -2 -3\n");
  EXPECT_TRUE(is_whole(seen("objects: {type: mesh, file: spike.obj}")));
}

TEST_F(Surprise, AFarSceneLooksAsItDoesAtTheOrigin) {
  const auto at = [](const std::string& far) {
    return render(small + "parameters: {d: " + far + R"(}
lights: [studio, {type: point, position: [d, d + 3, d + 1], intensity: 5}]
objects:
  - {type: sphere, translate: [d, d, d], labels: {text: A, at: [0, 1, 0], hide_with_point: true}}
  - {type: union, smooth: 0.2, of: [{type: box, translate: [d + 2, d, d]}, {type: sphere, radius: 0.4, translate: [d + 2, d + 0.6, d]}]}
  - {type: tube, radius: 0.1, path: {type: points, points: [[d, d + 1.2, d], [d + 2, d + 1.5, d]]}}
  - {type: floor})");
  };
  const Image here = at("0");
  for (const std::string far : {"5e6", "-3e8"}) EXPECT_LT(difference(at(far), here).second, 2e-3) << far;
}

TEST_F(Surprise, AdviceCanBeFollowed) {
  EXPECT_EQ(errors_of("objects: {type: formula, f: x, thickness: 0.2 + 0.02*z}"), "");
  EXPECT_THAT(errors_of("objects: {type: sphere, radius: 0.2 + 0.02*z}"), HasSubstr("cannot vary in space"));
  EXPECT_THAT(errors_of("objects: {type: surface, x: u, y: v, z: x}"), HasSubstr("which are u, v"));
  EXPECT_THAT(errors_of("objects: {type: sphere, radius: 5e-10}"), HasSubstr("from 1e-9"));
  EXPECT_THAT(errors_of("animation: {frames: 1000001}\nobjects: {type: box}"),
              HasSubstr("1000001 is out of range; give a number from 1 to 1000000"));
}

TEST_F(Surprise, WhatIsNotClosedIsNamedWhereItOpens) {
  const std::string rest = "\n  - {type: box, material: \"red\"}\n  - {type: floor}\nrender: {samples: 2}\n";
  EXPECT_THAT(errors_of("objects:\n  - {type: box, rotate: {axis: y, angle: 3}" + rest),
              HasSubstr(":2:5: this bracket is not closed"));
  EXPECT_THAT(errors_of("objects:\n  - {type: box, material: \"blue}" + rest),
              HasSubstr(":2:27: this quote is not closed"));
}

}  // namespace
}  // namespace beltrace
