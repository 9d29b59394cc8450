// Deformations that a scene writes out, through the public library, against closed forms and the built-in ones.
#include <fmt/format.h>

#include "trace/casting.h"

namespace beltrace {
namespace {

constexpr std::string_view written_twist = "{type: map, x: x*cos(2*z) - y*sin(2*z), y: x*sin(2*z) + y*cos(2*z)}";
constexpr std::string_view built_in_twist = "{type: twist, rate: 360/pi}";

std::string box_under(std::string_view deformations) {
  return fmt::format("{{type: box, size: [0.8, 0.5, 2], deform: [{}]}}", deformations);
}

TEST(Map, ATwistInAnyFormIsTheBuiltInOne) {
  const std::string_view there_and_back =
      "{type: map, x: 1000*x, y: 1000*y, z: z + 5}, {type: twist, rate: 360/pi}, "
      "{type: map, x: (x*cos(10) + y*sin(10))/1000, y: (y*cos(10) - x*sin(10))/1000, z: z - 5}";
  const std::string_view along_z =
      "{type: follow, path: {type: formula, z: t, to: 1}, pins: [{t: 0, x: x}, {t: 1, x: x}]}, {type: twist, rate: "
      "360/pi}";
  for (const std::string_view twist : std::initializer_list<std::string_view>{
           written_twist,
           "{type: map, x: 'hypot(x, y)*cos(atan2(y, x) + 2*z)', y: 'hypot(x, y)*sin(atan2(y, x) + 2*z)'}",
           "{type: map, inverse: true, radius: 2, x: x*cos(2*z) + y*sin(2*z), y: y*cos(2*z) - x*sin(2*z)}",
           there_and_back, "{type: flow, x: -y*z, y: x*z, t: 2}",
           "{type: flow, x: y*z*t, y: -x*z*t, t: -2}, {type: twist, rate: 720/pi}", along_z})
    expect_alike(box_under(twist), box_under(built_in_twist));
}

TEST(Map, TheBeltTrickWrittenForwardsGivesTheBuiltInOnesDepths) {
  // Rodrigues' formula, about (s, 0, c) by the angle a.
  const std::string a = "(2*pi*clamp((1 - r)/0.75, 0, 1))", s = "sin(0.3*pi)", c = "cos(0.3*pi)";
  const std::string written = fmt::format(
      "{{type: map, x: 'x*cos{0} - {2}*y*sin{0} + {1}*({1}*x + {2}*z)*(1 - cos{0})', "
      "y: 'y*cos{0} + ({2}*x - {1}*z)*sin{0}', z: 'z*cos{0} + {1}*y*sin{0} + {2}*({1}*x + {2}*z)*(1 - cos{0})'}}",
      a, s, c);
  const auto belts = [](const std::string& deformation) {
    return "{type: union, of: [{type: belts, thickness: 0.03}, {type: box, size: 0.28}], deform: " + deformation +
           "}";
  };
  expect_alike(belts(written), belts("{type: belt_trick, t: 0.3}"), 5e-4, 0.03);
}

TEST(Map, WorksWithinAndAroundCutsBlendsAndOtherDeformations) {
  const std::string ball = "{type: sphere, radius: 0.45, translate: [0.4, 0.1, 0.2]}";
  const std::string flow = "{type: flow, x: -y*z, y: x*z, t: 2}";
  const std::string on_ground =
      "{type: intersection, of: [{type: sphere, radius: 2}, {type: union, smooth: 0.2, of: [{type: plane, offset: "
      "-0.45}, @]}]}";
  for (const std::string& holder : std::vector<std::string>{
           "{type: difference, of: [@, " + ball + "]}", "{type: intersection, smooth: 0.1, of: [" + ball + ", @]}",
           "{type: union, smooth: 0.2, scale: [1, 1.5, 1], of: [" + ball + ", {type: group, scale: 0.8, of: @}]}",
           on_ground,
           "{type: union, material: {type: glass}, of: [" + ball + ", @], deform: {type: twist, rate: 40}}",
           "{type: group, of: @, deform: {type: spin, angle: 100, outer_radius: 1.5, profile: gentle}}"}) {
    const auto with = [&](std::string_view twist) {
      return std::string(holder).replace(holder.find('@'), 1, box_under(twist));
    };
    for (const std::string_view twist : {written_twist, std::string_view(flow)})
      expect_alike(with(twist), with(built_in_twist), 1e-3, 0.02);
  }
  const auto cutter = [](std::string_view twist) {
    return "{type: difference, of: [{type: sphere, radius: 0.7}, " + box_under(twist) + "]}";
  };
  expect_alike(cutter(flow), cutter(built_in_twist));
  for (const std::string_view after : {"{type: bend, rate: 40, from: -0.5, to: 0.5}", "{type: taper, rate: 0.3}"})
    expect_alike(box_under(fmt::format("{}, {}", written_twist, after)),
                 box_under(fmt::format("{}, {}", built_in_twist, after)));
}

TEST(Map, BlendsWithAPlane) {
  const auto on_plane = [](std::string_view twist) {
    return scene_of("{type: union, smooth: 0.2, of: [{type: plane, offset: -0.45}, " + box_under(twist) + "]}");
  };
  Scene scene = on_plane(written_twist), reference = on_plane(built_in_twist);
  for (int i = 0; i < 200; ++i) {
    const Vec from{i * 0.01 - 1, 3, 0.3}, towards{-0.1 * (i * 0.01 - 1), -1, 0};
    ASSERT_NEAR(first_hit(scene, from, towards).distance, first_hit(reference, from, towards).distance, 1e-3) << i;
  }
}

TEST(Map, MovesMeshesCurvesAndPatches) {
  for (const std::string_view node : {"type: surface, x: 2*u - 1, y: 0.2*sin(5*u), z: 2*v - 1",
                                      "type: tube, radius: 0.3, path: {type: formula, x: 0.4, z: 2*t - 1}"}) {
    const auto under = [&](std::string_view twist) { return fmt::format("{{{}, deform: {}}}", node, twist); };
    for (const std::string_view twist : std::initializer_list<std::string_view>{
             written_twist, "{type: flow, x: -y*z, y: x*z, t: 2}",
             "{type: map, inverse: true, box: 4, x: x*cos(2*z) + y*sin(2*z), y: y*cos(2*z) - x*sin(2*z)}"})
      expect_alike(under(twist), under(built_in_twist), 2e-3, 0.15);
  }
}

TEST(Map, AnInversionTakesASphereToASphere) {
  // One of radius 0.6 about (1, 0, 0) has the power 0.64 at the origin. It is turned inside out.
  const std::string image = "{type: sphere, radius: 0.6, translate: [1, 0, 0]}";
  const std::string inversion = "x: 0.64*x/r^2, y: 0.64*y/r^2, z: 0.64*z/r^2}}";
  expect_alike("{type: group, of: " + image + ", deform: {type: map, " + inversion, image);
  expect_alike("{type: group, of: " + image + ", deform: {type: map, inverse: true, radius: 3, " + inversion,
               image);
}

TEST(Map, AFoldIsAFaceInTheSolidsOwnColour) {
  // x² + y² is least along the solid's middle plane, which becomes a parabolic wall.
  const std::string folded =
      "{type: difference, deform: {type: map, x: x^2 + y^2}, of: [{type: formula, f: -1, box: 2, "
      "material: red, back: lime}, {type: sphere, radius: 0.3, translate: [0.5, 0, 0], material: lime}]}";
  Scene scene = scene_of(folded);
  for (const double y : {-0.8, -0.31, 0.0, 0.5}) {
    const Hit hit = first_hit(scene, {-2, y, 0.1}, x_axis);
    EXPECT_NEAR(hit.distance, 2 + y * y, 6e-4);
    EXPECT_TRUE(near(as_vec(hit.normal), normalize(Vec{-1, 2 * y, 0}), 2e-3));
  }
  const Image image = render(
      "image: {size: [16, 16], passes: albedo}\ncamera: {position: [-4, 0, 0], look_at: [0, 0, 0], "
      "projection: orthographic, height: 1.5}\nobjects: " +
      folded);
  for (int i = 0; i < 256; ++i)
    ASSERT_LT(color_at(image, i % 16, i / 16, 4).y, 0.1 * color_at(image, i % 16, i / 16, 4).x);
}

TEST(Map, AnOverlapHasNoBuriedFaces) {
  // A bar wound one and a half times round a ring, whose ends are within it.
  Scene scene = scene_of(
      "{type: box, size: [0.6, 0.4, 3*pi], material: {type: glass}, "
      "deform: {type: map, x: (1 + x)*cos(z), y: (1 + x)*sin(z), z: y}}");
  for (int i = 0; i < 40; ++i) {
    const auto [sine, cosine] = sin_cos(i * pi / 20 + 0.01);
    const Hit hit = first_hit(scene, {cosine, sine, 0.1}, {-sine, cosine, 0});
    ASSERT_NEAR(hit.distance, std::sqrt(1.3 * 1.3 - 1), 1e-3) << i;
    ASSERT_TRUE(near(as_vec(hit.normal), Vec{hit.position[0], hit.position[1], 0} / 1.3, 2e-3)) << i;
  }
}

TEST(Map, MayFlattenItsSolidOrDivideNothingByNothing) {
  Scene flat = scene_of("{type: torus, deform: {type: map, z: 0}}");
  EXPECT_NEAR(first_hit(flat, {1.2, 0, 3}, -z_axis).distance, 3, 1e-3);
  EXPECT_TRUE(near(as_vec(first_hit(flat, {1.2, 0, -3}, z_axis).normal), -z_axis, 1e-3));
  EXPECT_EQ(first_hit(flat, {0.7, 0, 3}, -z_axis).object, -1);
  expect_alike("{type: sphere, radius: 0.8, deform: {type: map, x: x/r*r^2, y: y/r*r^2, z: z/r*r^2}}",
               "{type: sphere, radius: 0.64}");
  expect_alike(
      "{type: cylinder, radius: 0.8, deform: {type: map, x: 'x/hypot(x, y)*(x^2 + y^2)', y: 'y/hypot(x, y)*(x^2 + "
      "y^2)'}}",
      "{type: cylinder, radius: 0.64}");
  Scene hump = scene_of("{type: box, deform: {type: map, y: y + sin(6*x)/(6*x)}}");
  for (const double x : {-0.3, 1e-3, 0.1})
    EXPECT_NEAR(first_hit(hump, {x, 3, 0}, -y_axis).distance, 2.5 - std::sin(6 * x) / (6 * x), 1e-3);
}

TEST(Map, MayHaveCreasesAndSteepEnds) {
  Scene zigzag = scene_of("{type: box, deform: {type: map, z: 'z + abs(mod(2*y + 1/3, 1) - 0.5)'}}");
  Scene root = scene_of("{type: box, deform: {type: map, z: sqrt(z + 0.5)}}");
  for (int i = 0; i < 100; ++i) {
    const double y = i * 0.0099 - 0.49, phase = 2 * y + 1.0 / 3;
    ASSERT_NEAR(first_hit(zigzag, {0.1, y, 3}, -z_axis).distance, 2.5 - abs(phase - floor(phase) - 0.5), 1e-3);
    ASSERT_NEAR(first_hit(zigzag, {0.1, -3, y / 2 + 0.2}, y_axis).distance, 2.5, 1e-3);
    ASSERT_NEAR(first_hit(root, {0.1, y, -3}, z_axis).distance, 3, 1e-3);
  }
}

TEST(Map, AnInverseIsCutToItsRegionAndItsDomain) {
  expect_alike("{type: box, size: 4, deform: {type: map, inverse: true, radius: 0.6}}",
               "{type: sphere, radius: 0.6}");
  expect_alike("{type: sphere, radius: 0.9, deform: {type: map, inverse: true, box: 3, y: sqrt(y)^2}}",
               "{type: intersection, of: [{type: sphere, radius: 0.9}, {type: plane, normal: -y}]}");
}

TEST(Map, TexturesStickAndBlurFollows) {
  const auto picture = [](const std::string& deformation) {
    return render(
        "image: {size: [48, 48], passes: albedo}\nrender: {samples: 64}\nanimation: {frames: 9, fps: "
        "4}\n"
        "camera: {position: [3, 2, 2], look_at: [0, 0, 0], fov: 35, shutter: 360}\nobjects: {type: box, size: "
        "[0.8, "
        "0.5, 2], "
        "material: {type: diffuse, color: {type: checker, size: 0.3}}, deform: " +
            deformation + "}",
        5);
  };
  const Image expected = picture("{type: twist, rate: 360/pi*time}");
  EXPECT_LT(
      difference(picture("{type: map, x: x*cos(2*z*time) - y*sin(2*z*time), y: x*sin(2*z*time) + y*cos(2*z*time)}"),
                 expected)
          .second,
      2e-3);
  EXPECT_LT(difference(picture("{type: flow, x: -y*z, y: x*z, t: 2*time}"), expected).second, 2e-3);
  EXPECT_GT(difference(picture(std::string(built_in_twist)), expected).second, 4e-3);
}

TEST(Flow, IsWithinTheToleranceOfTheTrueOne) {
  Random random(1);
  for (const double tolerance : {2e-4, 2e-5}) {
    // A vortex, whose pole is in the hole of the ring, and which speeds up.
    Scene scene =
        Scene::parse(fmt::format("render: {{tolerance: {}}}\nobjects: {{type: torus, deform: {{type: flow, t: 1.5, "
                                 "x: -y*t/(x^2 + y^2), y: x*t/(x^2 + y^2), z: x^2 + y^2}}}}",
                                 tolerance));
    const SpaceMap flow = scene.deformation("0");
    for (int i = 0; i < 100; ++i) {
      const auto [sine, cosine] = sin_cos(random.between(0, 2 * pi));
      const double across = random.between(0.8, 1.2);
      const Vec p{across * cosine, across * sine, std::sqrt(0.0625 - square(across - 1))};
      const Vec q = rotate(p, Quaternion::turn(1.125 / square(across), z_axis)) + z_axis * (1.5 * square(across));
      ASSERT_TRUE(near(as_vec(flow.forward(as_xyz(p))), q, tolerance));
      ASSERT_TRUE(near(as_vec(flow.inverse(as_xyz(q))), p, 4 * tolerance));
      const Hit hit = first_hit(scene, q + z_axis, -z_axis);
      ASSERT_LT(abs(hit.distance - 1) * hit.normal[2], 1.5 * tolerance);
    }
  }
}

TEST(Flow, ASceneParameterNamedTComesFirst) {
  const std::string flow = "objects: {type: sphere, deform: {type: flow, x: t, t: 2}}";
  EXPECT_NEAR(Scene::parse(flow).deformation("0").forward({0, 0, 0})[0], 2, 1e-12);
  EXPECT_NEAR(Scene::parse("parameters: {t: 5}\n" + flow).deformation("0").forward({0, 0, 0})[0], 10, 1e-12);
}

TEST(Follow, KeepsLengthsAndFrames) {
  // A helix, at an uneven speed. Its length is 5 for each unit of the angle.
  Scene scene = scene_of(
      "{type: box, size: [1, 1, 4], deform: {type: follow, frame: frenet, "
      "path: {type: formula, x: 3*cos(t^2), y: 3*sin(t^2), z: 4*t^2, from: 1, to: 2}}}");
  const SpaceMap follow = scene.deformation("0");
  for (const double z : {-2.0, 0.0, 0.7, 1.9, 14.0, 17.0}) {
    const double on_curve = clamp(z, 0, 15), angle = 1 + on_curve / 5;
    const Vec normal{-std::cos(angle), -std::sin(angle), 0}, tangent = Vec{3 * normal.y, -3 * normal.x, 4} / 5;
    const Vec expected =
        normal * (0.3 - 3) + z_axis * (4 * angle) + cross(tangent, normal) * -0.4 + tangent * (z - on_curve);
    EXPECT_TRUE(near(as_vec(follow.forward({0.3, -0.4, z})), expected, 2e-4)) << z;
    EXPECT_TRUE(near(as_vec(follow.inverse(as_xyz(expected))), Vec{0.3, -0.4, z}, 2e-4)) << z;
  }
  EXPECT_NEAR(numbers_in(scene.inspect().substr(scene.inspect().find("path_length"))).at(0), 15, 1e-6);
}

TEST(Follow, WrapsRoundAClosedCurveAndTurnsACorner) {
  expect_alike(
      "{type: cylinder, radius: 0.25, height: 9, deform: {type: follow, path: {type: formula, x: 0.7*cos(t), y: "
      "0.7*sin(t), to: 2*pi}}}",
      "{type: torus, major: 0.7}");
  expect_alike(
      "{type: group, of: {type: capsule, radius: 0.3, height: 2, translate: [0, 0, 1]}, "
      "deform: {type: follow, path: {type: points, spline: linear, points: [[0, 0, -1], [0, 0, 0], [1, 0, 0]]}}}",
      "{type: union, of: [{type: capsule, radius: 0.3, translate: [0, 0, -0.5]}, "
      "{type: capsule, radius: 0.3, rotate: {axis: y, angle: 90}, translate: [0.5, 0, 0]}]}",
      0.02, 0.1);
}

TEST(Map, TheWayThatIsNotGivenIsSolvedFor) {
  const SpaceMap forward =
      scene_of("{type: box, translate: [9, 0, 0], deform: {type: map, x: exp(x), y: y + x^2}}").deformation("0");
  EXPECT_TRUE(near(as_vec(forward.inverse({2, 1, 0.5})), Vec{std::log(2), 1 - square(std::log(2)), 0.5}, 1e-9));
  EXPECT_TRUE(std::isnan(forward.inverse({-1, 0, 0})[0]));
  const SpaceMap back =
      scene_of("{type: box, deform: {type: map, inverse: true, box: 4, x: x^2 + 0.1, z: z + y}}").deformation("0");
  EXPECT_NEAR(abs(back.forward({0.35, 0.2, 0.3})[0]), 0.5, 1e-9);
  EXPECT_NEAR(back.forward({0.35, 0.2, 0.3})[2], 0.1, 1e-9);
  EXPECT_TRUE(std::isnan(back.forward({0, 0, 0})[0]));
}

TEST(Map, APoleOrAJumpInTheSolidIsAnErrorThatGivesThePoint) {
  for (const std::string_view node : {"type: box", "type: surface, x: u - 0.5, y: v - 0.5, z: 0"}) {
    for (const auto& [deformation, message] : std::vector<std::pair<std::string, std::string>>{
             {"type: map, x: 1/((x - 0.25)^2 + (y + 0.1)^2 + z^2)", "a pole at (0.25, -0.1, 0)"},
             {"type: map, z: z + 0.01*floor(x + 0.7)", "a jump at (0.3, "},
             {"type: map, z: 'atan2(y - 0.2, x)'", ", 0.2, "},
             {"type: map, x: sqrt(x + 0.4)", "undefined at (-0.4"},
             {"type: flow, x: 1/(y - 0.125)", ", 0.125, "},
             {"type: flow, x: 9*x^2", "cannot be followed from (0."}}) {
      EXPECT_THAT(errors_of(fmt::format("objects:\n- {{{}, deform:\n   {{{}}}}}", node, deformation)),
                  testing::AllOf(HasSubstr(":3:4: "), HasSubstr(message)));
    }
  }
  EXPECT_EQ(errors_of("objects: {type: torus, deform: {type: map, x: x/r^2, y: y/r^2, z: z/r^2}}"), "");
}

TEST(Map, WhatCannotBeTracedIsRefused) {
  const std::string mapped = box_under(written_twist);
  for (const auto& [object, message] : std::vector<std::pair<std::string, std::string>>{
           {"{type: difference, of: [{type: sphere}, " + mapped + "]}", "cannot cut another"},
           {"{type: intersection, of: [" + mapped + ", " + mapped + "]}", "cannot be intersected or blended"},
           {"{type: group, of: " + mapped + ", deform: {type: displace, by: 0.1}}", "cannot follow"},
           {"{type: plane, deform: {type: map}}", "needs a bounded solid"},
           {box_under("{type: map, inverse: true}"), "give a `radius` or a `box`"},
           {box_under("{type: map, radius: 2}"), "finds its own bounds"},
           {box_under("{type: map, x: cbrt(x - 0.25)}"), "too steep for floats at (0.25, "},
           {"{type: torus, labels: {text: a, at: [0, 0, 0]}, deform: {type: map, x: x/r}}",
            "label's point nowhere to go"},
           {box_under("{type: follow, path: {type: formula, z: t + floor(2*t), to: 0.9}}"), "the curve jumps at"},
           {"{type: surface, x: u, y: v, z: 0, deform: {type: map, inverse: true, radius: 0.5}}", "nowhere to go"}})
    EXPECT_THAT(errors_of("objects: " + object), HasSubstr(message));
}

}  // namespace
}  // namespace beltrace
