#include "mesh/measures.h"

namespace beltrace {
namespace {

const std::string polar_sphere =
    "type: surface, x: sin(u)*cos(v), y: sin(u)*sin(v), z: cos(u), u: [0, pi], v: [0, tau]";

/// How many edges, by their ends' positions, have one triangle only.
size_t border_edges(const Mesh& mesh) {
  std::map<std::set<std::array<float, 3>>, int> uses;
  const auto end = [&](uint32_t i) {
    return std::array{mesh.positions[i].x, mesh.positions[i].y, mesh.positions[i].z};
  };
  for (const Mesh::Triangle& t : mesh.triangles) {
    for (size_t i = 0; i < 3; ++i) ++uses[{end(t[i]), end(t[(i + 1) % 3])}];
  }
  return std::ranges::count_if(uses, [](const auto& use) { return use.second == 1; });
}

TEST(Surface, SphereIsClosedAndWithinToleranceWithExactNormals) {
  for (const double tolerance : {1e-2, 1e-3, 1e-4}) {
    Timeline timeline(fmt::format("{{render: {{mesh_tolerance: {}}}, objects: [{{{}}}]}}", tolerance, polar_sphere),
                      "s.yaml");
    const Mesh mesh = triangles_of(timeline.state_at(1).objects.at(0));
    EXPECT_TRUE(is_closed(mesh, true)) << tolerance;
    EXPECT_LT(mesh.triangles.size(), 40 / tolerance);
    for (const auto& [a, b, c] : mesh.triangles) {
      ASSERT_GT(length(mesh.position(a) + mesh.position(b) + mesh.position(c)) / 3, 1 - tolerance);
      ASSERT_TRUE(near(mesh.normals[a].as<double>(), mesh.position(a), 1e-5));
    }
  }
}

TEST(Surface, SeamsCloseWhateverWayTheyMeet) {
  const Mesh torus = triangles_of(
      "{type: surface, x: (2 + cos(v))*cos(u), y: (2 + cos(v))*sin(u), z: sin(v), u: [1, 1 + tau], v: [0, "
      "6.2832]}");
  EXPECT_TRUE(is_closed(torus, true));
  EXPECT_NEAR(volume_of(torus) / (4 * pi * pi), 1, 3e-3);
  const std::string tube = "(3 + cos(u/2)*sin(v) - sin(u/2)*sin(2v))";
  EXPECT_EQ(border_edges(triangles_of(fmt::format("{{type: surface, x: {0}*cos(u), y: {0}*sin(u), z: "
                                                  "sin(u/2)*sin(v) + cos(u/2)*sin(2v), u: [0, tau], v: [0, tau]}}",
                                                  tube))),
            0U)
      << "Klein's bottle";
}

TEST(Surface, MoebiusBandShowsTheSideThatFacesTheRay) {
  const std::string band = R"(
image: {size: [9, 9], passes: albedo}
camera: {position: [0, 0, 5], look_at: [0, 0, 0], projection: orthographic, height: 0.01}
objects:
  - {type: surface, x: (1 + v*cos(u/2))*cos(u) - 1, y: (1 + v*cos(u/2))*sin(u) + shift, z: v*sin(u/2),
     u: [0, tau], v: [-0.3, 0.3], material: red, back: blue}
)";
  EXPECT_TRUE(near(color_at(render(band + "parameters: {shift: 0.1}"), 4, 4, 4), Color{1, 0, 0}, 1e-5));
  EXPECT_TRUE(near(color_at(render(band + "parameters: {shift: -0.1}"), 4, 4, 4), Color{0, 0, 1}, 1e-5));
}

TEST(Surface, NarrowPeaksAreFoundAndLooseBoundsCostFewTriangles) {
  for (const std::string rate : {"1e2", "1e5", "1e8"}) {
    const Mesh mesh =
        triangles_of("{type: surface, x: u, y: v, z: exp(-" + rate + "*((u - 0.4137)^2 + (v - 0.2871)^2))}");
    EXPECT_NEAR(greatest_over(mesh, [](const Vec& p) { return p.z; }), 1, 2e-3) << rate;
  }
  EXPECT_LT(triangles_of("{type: surface, x: u, y: v, z: (cosh(2v) - cos(2u))^(1/4), v: [-1, 1]}").triangles.size(),
            40'000U);
}

TEST(Surface, EndsAtTheRimOfItsDomainWithTheRightNormals) {
  const Mesh dome = triangles_of("{type: surface, x: u, y: v, z: sqrt(1 - u^2 - v^2), u: [-1.1, 1], v: [-1, 1.3]}");
  EXPECT_NEAR(volume_of(dome) / (2 * pi / 3), 1, 2e-3);
  for (const auto& [a, b, c] : dome.triangles)
    ASSERT_GT(length(dome.position(a) + dome.position(b) + dome.position(c)) / 3, 1 - 1e-3);
  for (uint32_t i = 0; i < dome.positions.size(); ++i)
    ASSERT_TRUE(near(dome.normals[i].as<double>(), dome.position(i), 1e-2));
}

TEST(Surface, IsNotDrawnAcrossAJump) {
  EXPECT_NEAR(area_of(triangles_of("{type: surface, x: u, y: v, z: floor(2.7u + v)}")), 1, 0.01)
      << "walls would add 2.5";
}

TEST(Surface, TexturesGoByItsParameters) {
  const Image image = render(R"(
image: {size: [20, 20], passes: albedo}
camera: {position: [0, 0, 5], look_at: [0, 0, 0], projection: orthographic, height: 2}
objects:
  - {type: surface, x: u - 4, y: v, u: [3, 5], v: [-1, 1],
     material: {type: diffuse, color: {type: stripes, coordinates: uv, axis: x, width: 0.75, colors: [red, blue]}}})");
  EXPECT_TRUE(near(color_at(image, 12, 10, 4), Color{1, 0, 0}, 1e-5));
  EXPECT_TRUE(near(color_at(image, 17, 10, 4), Color{0, 0, 1}, 1e-5));
}

TEST(Surface, GridLinesAreTubesWhereUIsConstant) {
  Scene scene =
      Scene::parse("objects: [{type: surface, x: u, y: v, show: edges, lines: [5, 0], edge_radius: 0.02}]");
  const auto hits = scene.cast(std::array{Ray{{0.25, 0.6, 1}, {0, 0, -1}}, Ray{{0.375, 0.5, 1}, {0, 0, -1}}});
  EXPECT_NEAR(hits[0].value_or(Hit{}).distance, 0.98, 1e-3);
  EXPECT_FALSE(hits[1]);
}

TEST(Surface, DeformsAsTheSolidDoes) {
  Random random(3);
  std::vector<Ray> rays;
  while (rays.size() < 40) {
    const Vec from = random.direction() * 4;
    rays.push_back({{from.x, from.y, from.z}, {-from.x, -from.y, -from.z}});
  }
  for (const std::string deformation :
       {"{type: twist, rate: 50}", "{type: taper, rate: 0.4}", "{type: bend, rate: 30}",
        "{type: displace, by: 0.05*sin(5x)}", "{type: unfurl, t: 0.8}"}) {
    const auto hits_on = [&](const std::string& node) {
      return Scene::parse(
                 fmt::format("objects: [{{type: group, deform: {}, of: [{{{}, scale: [0.9, 0.6, 0.7]}}]}}]",
                             deformation, node))
          .cast(rays);
    };
    const auto [drawn, exact] = std::pair{hits_on(polar_sphere), hits_on("type: sphere")};
    for (size_t i = 0; i < rays.size(); ++i)
      ASSERT_NEAR(drawn[i].value_or(Hit{}).distance, exact[i] ? exact[i]->distance : -1, 6e-3) << deformation;
  }
}

TEST(Surface, IsBuiltOnceUnlessItChanges) {
  const auto is_shared = [](const std::string& keys) {
    Timeline timeline("{animation: {frames: 9}, objects: [{" + polar_sphere + ", " + keys + "}]}", "s.yaml");
    const auto mesh_at = [&](int frame) {
      return split(timeline.state_at(frame).objects.at(0)).meshes.at(0).shape.mesh;
    };
    const auto first = mesh_at(1);
    return first == mesh_at(5);
  };
  EXPECT_TRUE(is_shared("rotate: {axis: y, angle: 90*time}, material: {type: metal, roughness: time}"));
  EXPECT_FALSE(is_shared("view4: {turns: {plane: xw, angle: 90*time}}"));
}

TEST(Surface, MistakesNameThePlace) {
  EXPECT_THAT(errors_of("objects: [{type: surface, x: u, y: v, z: 1/(u - 0.5)}]"),
              HasSubstr("infinity near u = 0.5"));
  EXPECT_THAT(errors_of("objects: [{type: surface, x: u, y: v, z: sqrt(-1 - u)}]"),
              HasSubstr("undefined all over"));
  EXPECT_THAT(errors_of("objects: [{type: surface, x: u, y: v, u: [2, 2]}]"),
              HasSubstr("s.yaml:1:42: this range is empty"));
  EXPECT_THAT(warnings_of("objects: [{type: surface, x: u + v, y: u + v}]"), HasSubstr("no area"));
}

using SurfaceProgram = InScratch;

TEST_F(SurfaceProgram, ExportsWhatItDraws) {
  write_file("s.yaml", "objects: [{" + polar_sphere + ", scale: 2}]");
  ok("beltrace export s.yaml -q -o s.stl");
  const Mesh mesh = triangles_of("{type: mesh, file: s.stl}");
  EXPECT_TRUE(is_closed(mesh, true));
  EXPECT_NEAR(volume_of(mesh) / (32 * pi / 3), 1, 2e-3);
}

TEST_F(SurfaceProgram, MemoryIsFlatInTheFramesOfOneThatChanges) {
  const auto megabytes = [](int frames) {
    write_file("s.yaml",
               fmt::format("{{animation: {{frames: {}}}, objects: [{{{}, w: time}}]}}", frames, polar_sphere));
    return numbers_in(ok("python3 -c 'import os, resource; os.system(\"beltrace check s.yaml >&2\"); "
                         "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)'"))
        .at(0);
  };
  if (std::getenv("LSAN_OPTIONS") != nullptr) GTEST_SKIP() << "the address sanitizer holds on to what is freed";
  EXPECT_LT(megabytes(70), megabytes(10) + 25);
}

TEST(Surface, HasNoFloorUnderPowersAndNoCracksInANarrowDomain) {
  const std::string lame = "v*(cos(u)^400 + sin(u)^400)^(-1/400)";
  const Mesh square = triangles_of(
      fmt::format("{{type: surface, x: {0}*cos(u), y: {0}*sin(u), z: 0, u: [0, tau], v: [0, 1]}}", lame));
  EXPECT_NEAR(greatest_over(square, [](const Vec& p) { return length(p); }), std::pow(2, 0.5 - 1.0 / 400), 2e-3);
  const Mesh ring = triangles_of(
      "{type: surface, x: u, y: v, z: sqrt(0.05^2 - (sqrt(u^2 + v^2) - 1)^2), u: [-2, 2], v: [-2, 2]}");
  EXPECT_NEAR(area_of(ring) / (2 * pi * pi * 0.05), 1, 0.01);
  for (const Mesh::Triangle& t : ring.triangles) {
    const Vec middle = (ring.position(t[0]) + ring.position(t[1]) + ring.position(t[2])) / 3;
    ASSERT_NEAR(std::hypot(std::hypot(middle.x, middle.y) - 1, middle.z), 0.05, 1.05 * 5e-4);
  }
}

TEST(Surface, ALogarithmicPoleAndARangeInDegreesAreNamed) {
  EXPECT_THAT(errors_of("objects: {type: surface, x: cos(u)*sin(v), z: sin(u)*sin(v), y: cos(v) + log(tan(v/2)), "
                        "u: [0, tau], v: [0, 2]}"),
              HasSubstr("runs off to infinity"));
  EXPECT_THAT(
      errors_of(
          "objects: {type: surface, x: cos(u)*sin(v), y: sin(u)*sin(v), z: cos(v), u: [0, 360], v: [0, 180]}"),
      HasSubstr("radians"));
}

TEST(Surface, ASolidTooThinForFloatsGetsAWarning) {
  for (const std::string node :
       {"box, size: [1, 1e-7, 1]", "sphere, scale: [1, 1, 1e-7]", "formula, f: z, thickness: 1e-7"})
    EXPECT_THAT(warnings_of("objects: {type: " + node + "}"), HasSubstr("too thin")) << node;
  EXPECT_EQ(warnings_of(
                "objects: [{type: box, size: [1, 1e-5, 1]}, {type: box, size: [1, 1e-7, 1], scale: [1, 1e6, 1]}]"),
            "");
}

}  // namespace
}  // namespace beltrace
