#include "mesh/measures.h"
#include "mesh/polygonize.h"
#include "mesh/sweep.h"
#include "scene/timeline.h"
#include "support.h"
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

}  // namespace
}  // namespace beltrace
