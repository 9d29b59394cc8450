// Meshes, tubes and patches as solids, against the same solids made of shapes.
#include <fmt/format.h>

#include "mesh/formats/read.h"
#include "mesh/measures.h"
#include "trace/casting.h"

namespace beltrace {
namespace {

/// A unit cube, with each face in n × n squares that share no vertices. `keep` says whether a square is as it
/// should be, 1; flipped, -1; left out, 0; or on both sides, 2. With `gap`, each face is moved out from the others.
std::string cube_mesh(
    int n = 1, const std::function<int(int)>& keep = [](int) { return 1; }, double gap = 0) {
  std::string vertices, faces;
  for (int square = 0; square < 6 * n * n; ++square) {
    const int face = square / (n * n), axis = face % 3, side = face < 3 ? 1 : -1, first = 4 * square;
    for (const auto& [u, v] : {std::pair{0, 0}, {1, 0}, {1, 1}, {0, 1}}) {
      Vec p;
      std::tie(p[axis], p[(axis + 1) % 3], p[(axis + 2) % 3]) = std::tuple{
          (0.5 + gap) * side, (1.0 * (square % n + u) / n - 0.5) * side, 1.0 * (square / n % n + v) / n - 0.5};
      vertices += fmt::format("[{}, {}, {}], ", p.x, p.y, p.z);
    }
    if (keep(square) > 0) faces += fmt::format("[{}, {}, {}, {}], ", first, first + 1, first + 2, first + 3);
    if (keep(square) < 0 || keep(square) == 2)
      faces += fmt::format("[{}, {}, {}, {}], ", first + 3, first + 2, first + 1, first);
  }
  return fmt::format("type: mesh, vertices: [{}], faces: [{}]", vertices, faces);
}

constexpr std::string_view ring_patch =
    "type: surface, x: (0.6 + 0.25*cos(v))*cos(u), y: (0.6 + 0.25*cos(v))*sin(u), z: 0.25*sin(v), u: [0, 2*pi], v: "
    "[0, 2*pi]";
constexpr std::string_view bowl_patch =
    "type: surface, x: 0.7*sin(v)*cos(u), y: 0.7*sin(v)*sin(u), z: 0.7*cos(v), u: [0, 2*pi], v: [0, pi/2]";

std::string in_holder(std::string holder, std::string_view keys) {
  for (size_t at = 0; (at = holder.find('@')) != std::string::npos;) holder.replace(at, 1, keys);
  return holder;
}

const std::string bitten =
    "{type: difference, of: [{@}, {type: sphere, radius: 0.55, translate: [0.3, 0.3, 0.2]}]}";

TEST(MeshSolid, IsCutBlendedAndMorphedAsTheSameShapeIs) {
  const std::string ball = "{type: sphere, radius: 0.55, translate: [0.3, 0.3, 0.2]}";
  const std::string askew = "scale: [-0.5, 2, 0.5], rotate: {axis: x, angle: 20}";
  for (const std::string& holder : std::vector<std::string>{
           bitten, "{type: difference, of: [" + ball + ", {@}]}",
           "{type: intersection, of: [{type: plane, normal: [1, 2, 3]}, {@}]}",
           "{type: difference, material: {type: glass}, of: [{@}, {@, " + askew + "}]}",
           "{type: union, smooth: 0.2, of: [{@, scale: 0.8}, " + ball + "]}",
           "{type: difference, smooth: 0.1, of: [{@}, " + ball + "]}",
           "{type: morph, t: 0.4, of: [{@}, " + ball + "]}",
           "{type: difference, deform: {type: twist, rate: 60}, of: [{@}, " + ball + "]}",
           "{type: difference, deform: {type: map, x: x + y^2}, of: [{@}, " + ball + "]}",
           "{type: difference, of: [{@, deform: {type: twist, rate: 60}}, " + ball + "]}",
           // The cutter's faces lie in the mesh's own.
           "{type: difference, of: [{@}, {type: box, size: [0.5, 1, 0.5], translate: [0.25, 0, 0.25]}]}",
           "{type: formula, f: 'max(part - 0.1, sin(9*x))'}\nfields: {part: {solid: {@}}}"})
    expect_alike(in_holder(holder, cube_mesh()), in_holder(holder, "type: box"), 1e-3, 0.06);
}

TEST(MeshSolid, HasTheRightInsideHoweverItIsWritten) {
  for (const std::string& mesh :
       {cube_mesh(4, [](int i) { return i * i % 7 < 2 ? -1 : 1; }), cube_mesh(2, [](int) { return -1; }),
        cube_mesh(8, [](int i) { return i % 23 == 0  ? 0
                                        : i % 5 == 0 ? -1
                                                     : 1; }),
        cube_mesh(2, [](int) { return 2; }),
        cube_mesh(
            3, [](int i) { return i / 9 % 2 == 0 ? -1 : 1; }, 2e-5),
        cube_mesh(1, [](int i) { return i == 0 ? 0 : 1; }) + ", solid: true"}) {
    for (const std::string& holder :
         {bitten, std::string("{type: union, smooth: 0.1, of: [{@}, {type: torus, major: 0.6, minor: 0.1}]}")})
      expect_alike(in_holder(holder, mesh), in_holder(holder, "type: box"), 1e-3);
  }
}

TEST(MeshSolid, ALooseSheetLeavesABodySolid) {
  std::string mesh = cube_mesh();
  mesh.insert(mesh.find("], faces"), "[0.6, -0.6, 0], [0.6, 0.6, 0], [1.6, 0, 0]");
  mesh.insert(mesh.size() - 1, "[24, 25, 26]");
  Scene scene =
      scene_of(in_holder("{type: difference, of: [{@}, {type: plane, normal: -z, translate: [0, 0, 0.2]}]}", mesh));
  EXPECT_NEAR(first_hit(scene, {0.1, 0.2, 2}, -z_axis).distance, 1.8, 1e-3);
  EXPECT_NEAR(first_hit(scene, {1, 0.1, 2}, -z_axis).distance, 2, 1e-3);
}

TEST(MeshSolid, TubesAndClosedPatchesAreSolidsToo) {
  const std::string torus = "type: torus, major: 0.6, minor: 0.25";
  for (const std::string_view keys :
       {ring_patch, std::string_view(
                        "type: tube, radius: 0.25, path: {type: formula, x: 0.6*cos(t), y: 0.6*sin(t), to: 2*pi}")})
    expect_alike(in_holder(bitten, keys), in_holder(bitten, torus), 2e-3, 0.1);
  expect_alike(in_holder(bitten, "type: tube, radius: 0.4, path: {type: formula, z: 2*t - 1}"),
               in_holder(bitten, "type: cylinder, radius: 0.4, height: 2"), 2e-3, 0.1);
}

TEST(MeshSolid, AMorphMixesDistances) {
  const auto morph = [](double t) {
    return fmt::format("{{type: morph, t: {}, of: [{{type: sphere, radius: 0.4}}, {{type: sphere, scale: 0.9}}]}}",
                       t);
  };
  for (const double t : {0.0, 0.3, 1.0})
    expect_alike(morph(t), fmt::format("{{type: sphere, radius: {}}}", 0.4 + 0.5 * t));
}

TEST(MeshSolid, AnOpenSurfaceIsClippedOrThickened) {
  const std::string_view square =
      "type: mesh, vertices: [[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0]], faces: [[0, 1, 2, 3]]";
  Scene window = scene_of(
      in_holder("{type: difference, of: [{@}, {type: sphere, radius: 0.5, translate: [0.1, 0, 0.3]}]}", square));
  Scene disc = scene_of(
      in_holder("{type: intersection, of: [{type: sphere, radius: 0.5, translate: [0.1, 0, 0.3]}, {@}]}", square));
  for (int i = 0; i < 400; ++i) {
    const bool is_within = i % 2 == 0;
    const Vec p = Vec{0.1, 0, 1} + Vec{std::cos(i), std::sin(i), 0} * (is_within ? 0.399 : 0.401);
    ASSERT_EQ(first_hit(window, p, -z_axis).object, is_within ? -1 : 0);
    ASSERT_EQ(first_hit(disc, p, -z_axis).object, is_within ? 0 : -1);
  }
  Scene bowl = scene_of(in_holder("{type: difference, of: [{@}, {type: plane, normal: -x}]}", bowl_patch));
  EXPECT_NEAR(first_hit(bowl, {2, 0, 0.2}, -x_axis).distance, 2 + std::sqrt(0.45), 1e-3);  // It has no cap.
  expect_alike(fmt::format("{{{}, thickness: 0.2}}", square), "{type: box, size: [2.2, 2.2, 0.2], round: 0.1}");
  expect_alike(
      in_holder(bitten, fmt::format("{}, thickness: 0.1", ring_patch)),
      in_holder(
          bitten,
          "type: difference, of: [{type: torus, major: 0.6, minor: 0.3}, {type: torus, major: 0.6, minor: 0.2}]"),
      2e-3, 0.1);
  for (const char* holder :
       {"{type: difference, of: [{type: box}, {@}]}", "{type: union, smooth: 0.1, of: [{type: box}, {@}]}",
        "{type: morph, of: [{type: box}, {@}]}", "{type: intersection, of: [{@}, {@}]}"})
    EXPECT_THAT(errors_of("objects: " + in_holder(holder, bowl_patch)), HasSubstr("give it a `thickness`"));
}

TEST(MeshSolid, KeepsItsColoursOnItsFacesAndItsCuts) {
  const std::string colors = ", colors: [red, lime, lime, blue, lime, lime]";
  for (const std::string_view smooth : {"0", "0.01"}) {
    const Image image =
        render(fmt::format("image: {{size: [20, 20], passes: albedo}}\ncamera: {{position: [0, 0, 4], look_at: [0, "
                           "0, 0], projection: orthographic, height: 1}}\n"
                           "objects: {{type: difference, smooth: {}, of: [{{{}}}, {{type: box, size: [2, 1, 1], "
                           "translate: [0, 0.5, 0.5]}}]}}",
                           smooth, cube_mesh() + colors));
    EXPECT_TRUE(near(color_at(image, 10, 15, 4), y_axis, 0.06));
    EXPECT_TRUE(near(color_at(image, 18, 7, 4), x_axis, 0.06));
    EXPECT_TRUE(near(color_at(image, 1, 7, 4), z_axis, 0.06));
  }
}

using MeshSolidOut = InScratch;

TEST_F(MeshSolidOut, ExportsClosedWithItsVolume) {
  const auto volume_of_export = [](const std::string& object) {
    write_file("s.yaml", "objects: " + object);
    ok("beltrace export s.yaml -o out.stl");
    const Mesh mesh = *import_model("out.stl", 175).pieces.at(0).shape.mesh;
    EXPECT_TRUE(is_closed(mesh, true));
    return volume_of(mesh);
  };
  EXPECT_NEAR(volume_of_export(in_holder("{type: difference, of: [{@}, {type: cylinder, radius: 0.3, height: 2}]}",
                                         cube_mesh())),
              1 - 0.09 * pi, 3e-3);
  // Half a shell, and by Pappus the half ring on its rim.
  const double shell = 2 * pi / 3 * (std::pow(0.75, 3) - std::pow(0.65, 3)) + pi * pi * 0.7 * 0.0025;
  EXPECT_NEAR(volume_of_export(fmt::format("{{{}, thickness: 0.1}}", bowl_patch)), shell, 0.01 * shell);
}

}  // namespace
}  // namespace beltrace
