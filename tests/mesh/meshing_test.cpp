#include "mesh/measures.h"
#include "mesh/polygonize.h"
#include "mesh/sweep.h"
#include "scene/timeline.h"
#include "support.h"
#include "system/bytes.h"
#include "trace/split.h"

namespace beltrace {
namespace {

TEST(Polygonize, MeshesAreClosedWithTheRightVolume) {
  for (const auto& [yaml, volume] : std::map<std::string, double>{
           {"{type: sphere}", 4 * pi / 3},
           {"{type: torus, major: 1, minor: 0.3}", 2 * pi * pi * 0.09},
           {"{type: capsule, radius: 0.5, height: 1}", pi / 4 + pi / 6},
           {"{type: tetrahedron}", 8 / (9 * std::sqrt(3))},
           {"{type: cube}", 8 / (3 * std::sqrt(3))},
           {"{type: octahedron}", 4.0 / 3},
           {"{type: dodecahedron}", 2.785164},
           {"{type: icosahedron}", 2.536151},
           {"{type: difference, of: [{type: box, size: 1}, {type: cylinder, radius: 0.3, height: 2}]}",
            1 - pi * 0.09},
           {"{type: belt, from: 0.2, deform: {type: unfurl, t: 0.3}}", 0.2 * 0.02 * 0.8},
           {"{type: box, size: [1, 1, 2], deform: [{type: taper, rate: 0.5}, {type: twist, rate: 45}]}",
            2 + 1.0 / 6},
           {"{type: formula, f: 'sin(5*x)*cos(5*y) + sin(5*y)*cos(5*z) + sin(5*z)*cos(5*x)'}", 2 * pi / 3}}) {
    const Mesh mesh = polygonize(node_of(yaml), 1.5e-3);
    EXPECT_TRUE(is_closed(mesh)) << yaml;
    EXPECT_NEAR(volume_of(mesh) / volume, 1, 0.006) << yaml;
  }
}

TEST(Polygonize, StaysManifoldWhereSheetsAreThinnerThanTheGrid) {
  EXPECT_TRUE(is_closed(
      polygonize(node_of("{type: formula, f: 'sin(41*x + 7*y*z)*sin(37*y)*sin(43*z + x) + 0.02'}"), 0.1)));
}

TEST(DeformMesh, EndsOnAnEdgeThatOnlyJustPasses) {
  const ShotState state = Timeline::load(BELTRACE_SOURCE "/scenes/cup.yaml").state_at(9);
  const PlacedMesh cup = split(state.objects.at(0)).meshes.at(0);
  EXPECT_LT(deform(*cup.shape.mesh, cup.chain, cup.tolerance(1e-3)).triangles.size(), 200'000U);
}

TEST(DeformMesh, StaysWithinToleranceAndOpensNoCrack) {
  const Node tube = node_of(
      "{type: tube, segments: 8, radius: 0.1, path: {type: formula, z: t, from: 0.2}, deform: {type: unfurl, t: "
      "0.4}}");
  const PlacedMesh placed = split(tube).meshes.at(0);
  const Mesh mesh = deform(*placed.shape.mesh, placed.chain, 2e-3);
  EXPECT_GT(mesh.triangles.size(), 4 * placed.shape.mesh->triangles.size());
  EXPECT_TRUE(is_closed(mesh, true));
  for (const auto& [a, b, c] : mesh.triangles) {
    const Vec rest = (mesh.rest[a] + mesh.rest[b] + mesh.rest[c]).as<double>() / 3;
    ASSERT_TRUE(near((mesh.position(a) + mesh.position(b) + mesh.position(c)) / 3,
                     forward(placed.chain[0].deformation, rest), 2e-3));
  }
  EXPECT_THROW(deform(*placed.shape.mesh, placed.chain, 1e-8), InputError);
}

using Export = InScratch;

TEST_F(Export, EveryFormatReadsBackClosed) {
  write_file(
      "s.yaml",
      "objects: [{type: belt, from: 0.2, scale: [-2, 2, 2], deform: {type: belt_trick, t: 0.3}}, {type: floor}]");
  for (const std::string name : {"a b.ply", "a.obj", "a.stl", "a b.gltf", "a.glb"}) {
    const Outcome outcome = sh("beltrace export s.yaml --frames 1 --tolerance 0.002 -o 'm/" + name + "'");
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.err, HasSubstr("is unbounded"));
    const Model model = import_model("m/" + name, 40);
    Mesh whole;
    for (const Piece& piece : model.pieces) append(whole, *piece.shape.mesh);
    EXPECT_TRUE(is_closed(whole, true)) << name;
    EXPECT_NEAR(volume_of(whole), 8 * 0.2 * 0.02 * 0.8, 2e-4) << name;
  }
}

TEST_F(Export, ColoursReadBackAsTheyLooked) {
  const std::string view = R"(
image: {size: [96, 64], background: black, passes: albedo}
render: {samples: 16}
camera: {position: [0.5, 1, 5], look_at: [0, 0, 0], projection: orthographic, height: 2.6}
objects:)";
  write_file("t.png", read_file(BELTRACE_SOURCE "/tests/mesh/samples/t.png"));
  const std::string plain = view + R"(
  - {type: belt, from: -1, width: 0.5, rotate: {axis: y, angle: 90}, translate: [0, 0.7, 0], back: orange,
     deform: {type: twist, rate: 200}, material: {type: plastic, color: {type: stripes, colors: [navy, white]}}}
  - {type: sphere, radius: 0.5, translate: [-1.2, -0.6, 0], material: {type: metal, color: {type: checker}}}
  - {type: ribbon, width: 0.2, path: {type: formula, x: t, y: 0.1, z: t^2}, back: red})";
  const std::string blended = plain + R"(
  - {type: box, size: 0.8, translate: [0, -0.6, 0], material: {type: diffuse, color: {type: image, file: t.png}}}
  - {type: box, size: 0.8, translate: [1.2, -0.6, 0], material: {type: diffuse, color: {type: gradient}}})";
  for (const std::string& scene : {plain, blended}) {
    write_file("s.yaml", scene);
    const Image original = render(scene);
    for (const std::string name : {"a.ply", "a b.obj", "a b.gltf", "a.glb"}) {
      ok("beltrace export s.yaml -q --tolerance 0.003 -o '" + name + "'");
      const Image copy = render(view + " [{type: mesh, file: " + name + "}]");
      int unlike = 0;
      for (int i = 0; i < 96 * 64; ++i)
        unlike += near(color_at(copy, i % 96, i / 96, 4), color_at(original, i % 96, i / 96, 4), 0.15) ? 0 : 1;
      EXPECT_LT(unlike, 30) << name;
      if (name != "a.ply") {
        EXPECT_LT(difference(copy, original).second, 0.003) << name;
      }
    }
  }
}

TEST_F(Export, ColoursLeaveThePlyClosedByItsIndices) {
  write_file("s.yaml",
             "objects: [{type: belt, back: red, material: {type: diffuse, color: {type: checker, size: 0.07}}},"
             "{type: ribbon, path: {type: formula, x: t, z: t^2}, back: red, translate: [0, 2, 0]}]");
  const std::string bytes = ok("beltrace export s.yaml -q -o a.ply && cat a.ply");
  const size_t start = bytes.find("end_header\n") + 11;
  const auto count = static_cast<size_t>(numbers_in(bytes.substr(bytes.find("element vertex"), 30)).at(0));
  Mesh mesh;
  for (size_t at = start + 16 * count; at < bytes.size(); at += 13)
    mesh.triangles.push_back({number_at<uint32_t>(bytes, at + 1), number_at<uint32_t>(bytes, at + 5),
                              number_at<uint32_t>(bytes, at + 9)});
  EXPECT_TRUE(is_closed(mesh));
}

TEST_F(Export, EachFacetOfAnStlHasItsOwnNormal) {
  write_file("s.yaml", "objects: [{type: icosahedron, scale: [-1, 2, 1]}]");
  const std::string bytes = ok("beltrace export s.yaml -q --tolerance 0.01 -o a.stl && cat a.stl");
  ASSERT_EQ(bytes.size(), 84 + 50 * number_at<uint32_t>(bytes, 80));
  const auto vector = [&](size_t at) {
    return Vec{number_at<float>(bytes, at), number_at<float>(bytes, at + 4), number_at<float>(bytes, at + 8)};
  };
  for (size_t at = 84; at < bytes.size(); at += 50)
    ASSERT_TRUE(near(vector(at),
                     normalize(cross(vector(at + 24) - vector(at + 12), vector(at + 36) - vector(at + 12))), 1e-6));
}

}  // namespace
}  // namespace beltrace
