#include "mesh/flat.h"
#include "mesh/measures.h"

namespace beltrace {
namespace {

/// Where a view puts one point.
Vec image_of(const std::string& point, const std::string& view) {
  const Bounds ball =
      triangles_of(
          fmt::format("{{type: mesh, vertices: [{}], faces: [], edge_radius: 1e-5, view4: {}}}", point, view))
          .bounds();
  return (ball.low + ball.high) / 2;
}

TEST(View4, TakesItsStepsInOrder) {
  for (const auto& [view, image] : std::vector<std::pair<std::string, Vec>>{
           {"{}", {1, 2, 3}},
           {"{drop: x}", {2, 3, 4}},
           {"{drop: y}", {1, 3, 4}},
           {"{turns: {plane: zw, angle: 90}}", {1, 2, -4}},
           {"{turns: {plane: wz, angle: 90}}", {1, 2, 4}},
           {"{turns: [{plane: xy, angle: 90}, {plane: xw, angle: 90}]}", {-4, 1, 3}},
           {"{left: {wxyz: [0, 1, 0, 0]}}", {4, -3, 2}},  // i(4 + i + 2j + 3k)
           {"{right: {wxyz: [0, 1, 0, 0]}}", {4, 3, -2}},
           {"{turns: {plane: xy, angle: 90}, left: {wxyz: [0, 1, 0, 0]}, drop: z}", {4, -3, 2}},
           {"{projection: perspective, eye: 6, focal: 1}", {0.5, 1, 1.5}},
           {"{projection: perspective, eye: 2, drop: x}", {4, 6, 8}}})
    EXPECT_TRUE(near(image_of("[1, 2, 3, 4]", view), image, 1e-4)) << view;
}

TEST(View4, HypercubeIsTwoCubes) {
  const std::vector<std::string> settings{"objects.0.show=faces", "objects.0.coloring=plain"};
  const Mesh mesh =
      triangles_of(Timeline::load(BELTRACE_SOURCE "/scenes/hypercube.yaml", settings).state_at(1).objects.at(0));
  for (uint32_t i = 0; i < mesh.positions.size(); ++i) {
    const Vec corner = abs(mesh.position(i));
    ASSERT_TRUE(near(corner, splat(corner.x > 1 ? 1.5 : 0.75), 1e-6));
  }
  const double between_cubes = 12 * (3 + 1.5) / 2 * 0.75 * std::sqrt(2);
  EXPECT_NEAR(area_of(mesh), 6 * 9 + 6 * 2.25 + between_cubes, 1e-4);
}

TEST(View4, FlatTorusIsATorusOfRevolutionWithItsNormals) {
  const Mesh torus = triangles_of(
      "{type: surface, x: cos(u)/sqrt(2), y: sin(u)/sqrt(2), z: cos(v)/sqrt(2), w: sin(v)/sqrt(2), u: [0, tau], v: "
      "[0, tau], "
      "view4: {projection: perspective, eye: 1}}");
  EXPECT_TRUE(is_closed(torus, true));
  for (uint32_t i = 0; i < torus.positions.size(); ++i) {
    const Vec p = torus.position(i);
    const Vec from_core = p - normalize(Vec{p.x, p.y, 0}) * std::sqrt(2);
    ASSERT_NEAR(length(from_core), 1, 1e-5);
    ASSERT_NEAR(abs(dot(torus.normals[i].as<double>(), from_core)), 1, 1e-5);
  }
}

TEST(View4, WhatPassesTheEyeIsCutOffJustBeforeIt) {
  // Each runs along x = 0.01 from w = 0 to past the eye. At the cut, it is magnified a hundred times.
  const std::string view = ", view4: {projection: perspective, eye: 1}}";
  for (const std::string node : {"{type: surface, x: 0.01, y: 0.01v, w: 3u",
                                 "{type: mesh, vertices: [[0.01, 0, 0, 0], [0.01, 0.01, 0, 0], [0.01, 0.01, 0, 3], "
                                 "[0.01, 0, 0, 3]], faces: [[0, 1, 2, 3]]",
                                 "{type: mesh, vertices: [[0.01, 0, 0, 0], [0.01, 0, 0, 3], [0, 0, 0.01, 4]], "
                                 "faces: [[0, 1, 2]], show: [edges, vertices], edge_radius: 1e-5",
                                 "{type: tube, radius: 1e-5, path: {type: formula, x: 0.01, w: 3t}"}) {
    const Bounds bounds = triangles_of(node + view).bounds();
    EXPECT_NEAR(bounds.low.x, 0.01, 1e-4) << node;
    EXPECT_NEAR(bounds.high.x, 1, 1e-3) << node;
  }
  EXPECT_TRUE(triangles_of("{type: surface, x: u, y: v, w: 2" + view).triangles.empty());
}

/// The albedo of a square that has w = x, on the left, in the middle and on the right.
std::array<Color, 3> colors_across(const std::string& node, double side = 5) {
  const Image image = render(
      fmt::format("{{image: {{size: [41, 3], passes: albedo}}, render: {{samples: 16}}, objects: [{}], "
                  "camera: {{position: [0, 0, {}], look_at: [0, 0, 0], projection: orthographic, height: 0.146}}}}",
                  node, side));
  return {color_at(image, 1, 1, 4), color_at(image, 20, 1, 4), color_at(image, 39, 1, 4)};
}

TEST(View4, ColoursByDepthOrBySide) {
  const std::string square =
      "{type: mesh, vertices: [[-1, -1, 0, -9], [1, -1, 0, 9], [1, 1, 0, 9], [-1, 1, 0, -9]], faces: [[0, 1, 2, "
      "3]]";
  for (const std::string& node :
       {square, std::string("{type: surface, x: u, y: v, w: 9u, u: [-1, 1], v: [-1, 1]"),
        std::string("{type: tube, radius: 0.2, path: {type: formula, x: t, w: 9t, from: -1}")}) {
    const auto [left, middle, right] = colors_across(
        node + ", view4: {}, coloring: depth, depth_colors: [red, red, lime, lime, lime, blue, blue]}");
    EXPECT_TRUE(near(left, {1, 0, 0}, 0.01)) << node;
    EXPECT_TRUE(near(middle, {0, 1, 0}, 0.01)) << node;
    EXPECT_TRUE(near(right, {0, 0, 1}, 0.01)) << node;
  }
  const std::string sided = square + ", material: red, back: blue, view4: {}, coloring: ";
  EXPECT_TRUE(near(colors_across(sided + "sides}")[1], {1, 0, 0}, 1e-5));
  EXPECT_TRUE(near(colors_across(sided + "sides}", -5)[1], {0, 0, 1}, 1e-5));
  EXPECT_TRUE(near(colors_across(sided + "plain}", -5)[1], {1, 0, 0}, 1e-5));
}

TEST(View4, FacesEdgesAndVerticesAreEachOptional) {
  const std::array rays{Ray{{0.4, 0.4, 1}, {0, 0, -1}}, Ray{{0.5, 0, 1}, {0, 0, -1}},
                        Ray{{1.15, 1, 1}, {0, 0, -1}}};
  for (const auto& [part, ray, distance] : {std::tuple{"faces", 0, 1.0}, {"edges", 1, 0.9}, {"vertices", 2, 0.8}}) {
    const auto hits = Scene::parse(fmt::format("objects: [{{type: mesh, vertices: [[0, 0, 0, 5], [1, 0, 0, 2], [1, "
                                               "1, 0, 0], [0, 1, 0, 1]], faces: [[0, 1, 2, 3]], "
                                               "view4: {{}}, show: {}, edge_radius: 0.1, vertex_radius: 0.25}}]",
                                               part))
                          .cast(rays);
    EXPECT_NEAR(hits[ray].value_or(Hit{}).distance, distance, 5e-3) << part;
    EXPECT_EQ(hits[0].has_value(), ray == 0) << "a quad's diagonal is no edge";
    EXPECT_EQ(hits[2].has_value(), ray == 2);
  }
}

using GeomviewFiles = InScratch;

TEST_F(GeomviewFiles, VerticesAreKeyedByListsOrByFiles) {
  write_file("a.off", "4OFF 3 1 0  0 0 0 0  1 0 0 0  0 1 0 0\n3 0 1 2\n");
  write_file("b.off", "4OFF 3 1 0  0 0 0 0  1 0 0 4  0 3 0 0\n3 0 1 2\n");
  for (const std::string keys :
       {"vertices: {keys: [[0, {file: a.off}], [2, {file: b.off}]]}",
        "file: a.off, vertices: {keys: [[0, {file: a.off}], [2, [[0, 0, 0], [1, 0, 0, 4], [0, 3, 0]]]]}"}) {
    Timeline timeline("{animation: {frames: 49}, objects: [{type: mesh, view4: {drop: z}, " + keys + "}]}",
                      "s.yaml");
    EXPECT_TRUE(near(triangles_of(timeline.state_at(13).objects.at(0)).bounds().high, {1, 1.5, 1}, 1e-6)) << keys;
  }
  EXPECT_THAT(errors_of("objects: [{type: mesh, file: a.off, view4: {}, vertices: [[0, 0, 0]]}]"),
              HasSubstr("this has 1 vertices, and the mesh has 3"));
}

TEST_F(GeomviewFiles, FourthNumberIsADivisorUnlessThereIsAView) {
  write_file("a.off", "4OFF 3 1 0  0 0 0 1  4 0 0 2  0 1 0 1\n3 0 1 2\n");
  EXPECT_NEAR(triangles_of("{type: mesh, file: a.off}").bounds().high.x, 2, 1e-6);
  EXPECT_NEAR(triangles_of("{type: mesh, file: a.off, view4: {}}").bounds().high.x, 4, 1e-6);
}

TEST_F(GeomviewFiles, EveryKindHasItsPlaceAndItsColour) {
  Scene scene = Scene::parse(fmt::format(R"(
image: {{size: [70, 20], passes: albedo}}
camera: {{position: [2.5, 0, 5], look_at: [2.5, 0, 0], projection: orthographic, height: 2}}
objects: [{{type: mesh, file: '{}', view4: {{}}, edge_radius: 0.2}}])",
                                         sample("every-kind.oogl")));
  const Image image = scene.render(1, {.samples = 16});
  for (const auto& [x, y, color] : {std::tuple{5, 5, Color{1, 0, 0}},
                                    {15, 5, {0, 1, 0}},
                                    {5, 15, {0, 0, 1}},
                                    {15, 15, {1, 1, 0}},
                                    {30, 5, {0, 1, 1}},
                                    {40, 5, {1, 0, 1}},
                                    {60, 10, {1, 0, 1}}})
    EXPECT_TRUE(near(color_at(image, x, y, 4), color, 0.1)) << x << ", " << y;
}

TEST_F(GeomviewFiles, GridsWrapAndTakeHeights) {
  const std::string rings = " 4 2  1 1 0  -1 1 0  -1 -1 0  1 -1 0  1 1 1  -1 1 1  -1 -1 1  1 -1 1";
  for (const auto& [text, area] : std::map<std::string, double>{{"MESH" + rings, 6},
                                                                {"uMESH" + rings, 8},
                                                                {"ZMESH 3 2  0 1 0  0 1 0", 2 * std::sqrt(2)},
                                                                {"LIST < part { < \"part\" }", 2}}) {
    write_file("part", "POLY 0 0 0  1 0 0  1 1 0  0 1 0");
    write_file("no-suffix", text);
    EXPECT_NEAR(area_of(triangles_of("{type: mesh, file: no-suffix}")), area, 1e-6) << text;
  }
}

TEST_F(GeomviewFiles, WhatIsNotReadIsRefusedByNameAndLine) {
  std::string doubling = "LIST\n{define a0 QUAD 0 0 0 1 0 0 1 1 0 0 1 0}";
  for (int i = 1; i < 60; ++i) doubling += fmt::format("{{define a{0} LIST {{: a{1}}} {{: a{1}}}}}", i, i - 1);
  write_file("b.list", "LIST\n\n< a.list");
  for (const auto& [text, message] : std::map<std::string, std::string>{
           {"LIST\n{ INST geom { } }", "line 2: 'INST' is not supported"},
           {"LIST\n\nFRAMES 3", "line 3: FRAMES is within another object"},
           {"FRAMES 2\nDOT 1 0 0 0\nDOT 0", "line 3: this frame has 0 vertices, and the first has 1"},
           {"LIST\nparts/a.mesh", "line 2: it includes 'parts/a.mesh', which is not a file"},
           {"4OFF\n0 0 0 0\n", "it has cells, and so four dimensions"},
           {"# binary\nMESH BINARY\n", "line 2: 'BINARY' is not supported"},
           {"nOFF 5\n1 0 0", "it has 5 dimensions"},
           {"LIST\n< a.list", "line 2: 'a.list' includes itself"},
           {"LIST < b.list", "b.list, line 3: 'a.list' includes itself"},
           {"< missing", "it includes 'missing', which is not a file"},
           {"OFF\n1000000000 1 0\n0 0 0", "line 2"},
           {"MESH\n1000000000 1000000000\n0 0 0", "line 2"},
           {"VECT\n1 1000000000 0\n1000000000 0", "line 2"},
           {"SKEL 2 1\n0 0 0 1 1 1\n2 0 2", "line 3"},
           {"LIST\n{ QUAD 0 0 0 1 0 0 1 1 0 0 1 0\n", "closes the '{' of line 2"},
           {std::string(5000, '{'), "nest over 100 deep"},
           {doubling, "names objects over 20000 times"}}) {
    write_file("a.list", text);
    EXPECT_THAT(errors_of("objects: [{type: mesh, file: a.list}]"), HasSubstr(message)) << text.substr(0, 60);
  }
}

TEST_F(GeomviewFiles, AFileAloneIsAScene) {
  write_file("it's: #1", "4VECT 1 3 0  -3 0  50 0 0 1  51 0 0 0  50 1 0 0");
  ok("beltrace render \"it's: #1\" --size 64x48 --samples 1 -o a.png");
  const Image image = Scene::load("it's: #1").render(1, {.width = 64, .height = 48, .samples = 4});
  EXPECT_GT(length(mean_color(image) - color_at(image, 0, 0)), 3e-3) << "it fills a fair part of the picture";
}

TEST(Julia, IsSlicedAlongAnyAxis) {
  // With c = 0 the set is the unit ball. With c = -1 it reaches the golden ratio along the real axis, and the root
  // of its inverse across it.
  const auto reach = [](const std::string& keys) {
    return 5 - Scene::parse("objects: [{type: julia, iterations: 30, " + keys + "}]")
                   .cast(std::array{Ray{{5, 0, 0}, {-1, 0, 0}}})[0]
                   .value_or(Hit{})
                   .distance;
  };
  EXPECT_NEAR(reach("c: [0, 0, 0, 0], slice_axis: real, slice: 0.6"), 0.8, 0.01);
  EXPECT_NEAR(reach("c: [-1, 0, 0, 0], slice_axis: i"), 1.618, 0.01);
  EXPECT_NEAR(reach("c: [-1, 0, 0, 0], slice_axis: real"), std::sqrt(0.618), 0.01);
}

}  // namespace
}  // namespace beltrace
