#include "document/point_table.h"
#include "mesh/measures.h"

namespace beltrace {
namespace {

using Curves = InScratch;

Mesh tube(const std::string& path, const std::string& radius = "0.05") {
  return *split(node_of("{type: tube, radius: " + radius + ", path: " + path + "}")).meshes.at(0).shape.mesh;
}

std::string formula(const std::string& keys) { return "{type: formula, " + keys + "}"; }
std::string through(const std::string& points) { return "{type: points, points: " + points + "}"; }

double spine_length(const Mesh& mesh) {
  double sum = 0;
  for (const uint32_t link : mesh.links) sum += length(mesh.position(link + 1) - mesh.position(link));
  return sum;
}

TEST_F(Curves, HaveTheirLengthsAndTheirPieces) {
  for (const auto& [path, expected, pieces] : std::vector<std::tuple<std::string, double, size_t>>{
           {formula("x: t - sin(t), y: 1 - cos(t), to: tau"), 8, 1},
           {formula("x: cos(t)^3, y: sin(t)^3, to: tau"), 6, 1},
           {formula("x: t, y: 2*abs(t), from: -1"), 2 * std::sqrt(5), 1},
           {formula("x: t, y: sqrt(1 - t^2), from: -2, to: 2"), pi, 1},
           {formula("x: t, y: floor(t), from: -1.5, to: 1.5"), 3, 4},
           {formula("x: t, y: t*sin(t)/sin(t), from: -1"), 2 * std::sqrt(2), 1},
           {"{type: helix, turns: 1000, radius: 1, pitch: 0.01}", 1000 * std::hypot(2 * pi, 0.01), 1},
           {through("[[0, 0, 0], [1, 0, 0], [1, 0, 0], [2, 0, 0]]"), 2, 1},
           {through("[[0, 0, 0], [5, 0, 0], [5.2, 0, 0], [5.4, 0, 0], [10, 0, 0]]"), 10, 1},
           {through("[[0, 0, 0], [1, 0, 0], [.nan, .nan, .nan], [0, 1, 0], [0, 3, 0]]"), 3, 2},
           {through("[[[0, 0, 0], [1, 0, 0]], [[0, 1, 0], [0, 3, 0]]]"), 3, 2}}) {
    const Mesh mesh = tube(path);
    EXPECT_NEAR(spine_length(mesh) / expected, 1, 1e-3) << path;
    EXPECT_EQ(mesh.strands.size(), pieces) << path;
  }
}

TEST_F(Curves, CostFollowsShapeUnlessSegmentsAreGiven) {
  EXPECT_EQ(tube(formula("x: t")).links.size(), 1U);
  EXPECT_LT(triangles_of("{type: ribbon, path: {type: formula, x: t}}").triangles.size(), 100U);
  EXPECT_NEAR(spine_length(tube(formula("x: cos(t), y: sin(t), to: tau") + ", segments: 8")), 16 * std::sin(pi / 8),
              1e-5);
  EXPECT_EQ(tube(formula("x: t, y: sin(1e7*t)") + ", segments: 100").links.size(), 100U);
}

TEST_F(Curves, SizesFollowTheirFormulas) {
  EXPECT_NEAR(volume_of(tube(formula("x: t"), "t/2")), pi / 12, 1e-3);
  EXPECT_NEAR(
      volume_of(triangles_of("{type: ribbon, width: 1 + t^2, thickness: 0.01, path: {type: formula, z: t}}")),
      0.04 / 3, 1e-4);
  EXPECT_THAT(errors_of("objects: {type: tube, radius: 0.5 - t, path: {type: formula, x: t}}"),
              HasSubstr("at t = 0.5"));
}

TEST_F(Curves, OneThatGrowsStartsEmpty) {
  Timeline timeline("{animation: {frames: 25}, objects: {type: tube, path: {type: formula, x: t, to: 6*time}}}",
                    "s.yaml");
  EXPECT_TRUE(split(timeline.state_at(1).objects.at(0)).meshes.empty());
  EXPECT_NEAR(timeline.state_at(25).objects.at(0).bounds().high.x, 6, 1e-5);
}

TEST_F(Curves, EndsAndCornersShowEvenEndOn) {
  Scene scene = Scene::parse(
      "objects: {type: tube, path: {type: points, spline: linear, points: [[0, 0, 0], [0, 0, 1], [1, 0, 1]]}}");
  const auto hits = scene.cast(std::array{Ray{{-0.06, 0, 5}, {0, 0, -1}}, Ray{{5, 0.05, 1}, {-1, 0, 0}}});
  EXPECT_NEAR(hits[0].value_or(Hit{}).distance, 4 - 0.08, 1e-3);
  EXPECT_NEAR(hits[1].value_or(Hit{}).distance, 4, 1e-5);
}

TEST_F(Curves, AreHitInAnyUnit) {
  for (const double unit : {1e-8, 1.0, 1e8}) {
    for (const double scale : {1.0, 1 / unit}) {
      Scene scene =
          Scene::parse(fmt::format("objects: {{type: tube, radius: {0}/10, scale: {1}, path: {{type: formula, x: "
                                   "{0}*cos(t), y: {0}*sin(t), to: tau}}}}",
                                   unit, scale));
      const double size = unit * scale;
      const auto hits = scene.cast(std::array{Ray{{0.6 * size, 0.8 * size, size}, {0, 0, -1}},
                                              Ray{{0.79 * size, 0.79 * size, size}, {0, 0, -1}}});
      EXPECT_NEAR(hits[0].value_or(Hit{}).distance / size, 0.9, 1e-3) << unit << " " << scale;
      EXPECT_FALSE(hits[1]) << unit << " " << scale;
    }
  }
}

TEST_F(Curves, WhatCannotBeDrawnIsNamed) {
  for (const auto& [keys, why] :
       std::map<std::string, std::string>{{"x: 1/cos(t), y: tan(t), to: 3", "runs off to infinity near t = 1.571"},
                                          {"x: t, y: log(t)", "runs off to infinity near t = 0"},
                                          {"x: t, y: sin(1/t)", "winds ever faster"},
                                          {"x: t, y: sin(1e7*t)", "needs over"},
                                          {"x: sqrt(-1 - t)", "nothing to draw"}})
    EXPECT_THAT(errors_of("objects: {type: tube, path: " + formula(keys) + "}"), HasSubstr(why)) << keys;
}

TEST_F(Curves, PointsComeFromTablesAsProgramsSaveThem) {
  for (const std::string text :
       {"1 2 3\n4.5 -5 6\n", "\ufeffx,y,z\r\n1,2,3\r\n4.5,-5,6\r\n", "X (mm);Y (mm);Z (mm)\n1;2;3\n4,5;-5;6\n",
        ",x,y,z\n0,1,2,3\n1,4.5,-5,6\n", "# time z y x\n0\t3\t2\t1\n9\t6\t-5\t4.5\n",
        "\"1\",\"2\",\"3\",\n\"4.5\",\"-5\",\"6\",\n", "Component 1 of 1:\n 1.0D0 2 3\n 4.5 -5 6\n"}) {
    const auto blocks = parse_points(text, {}, 3);
    ASSERT_EQ(blocks.size(), 1U) << text;
    ASSERT_EQ(blocks[0].size(), 2U) << text;
    EXPECT_TRUE(near(blocks[0][0].v, {1, 2, 3}) && near(blocks[0][1].v, {4.5, -5, 6})) << text;
  }
  write_file("link.txt", "0 0 0\n1 0 0\n\n0 1 0\n0 3 0\n");
  EXPECT_NEAR(spine_length(tube(through("{file: link.txt}"))), 3, 1e-6);
  write_file("wide.csv", "a,b,c,d\n0,0,7,0\n3,4,8,0\n");
  EXPECT_NEAR(spine_length(tube(through("{file: wide.csv}, columns: [a, b, 3]"))), 5, 1e-6);
  write_file("bad.csv", "1,2,3\n4,five,6\n");
  for (const auto& [name, why] :
       {std::pair{"wide.csv", "choose them"}, {"bad.csv", "line 2: 'five' is not a number"}})
    EXPECT_THAT(errors_of("objects: {type: tube, path: " + through(fmt::format("{{file: {}}}", name)) + "}"),
                HasSubstr(why));
}

}  // namespace
}  // namespace beltrace
