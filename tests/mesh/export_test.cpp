#include "mesh/formats/read.h"
#include "mesh/measures.h"
#include "mesh/polygonize.h"
#include "system/bytes.h"

namespace beltrace {
namespace {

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

TEST_F(Export, MappedSolidsAreClosedAndFaceOutwards) {
  const std::vector<std::pair<std::string, double>> volumes{
      {"type: map, x: -100*x, y: y + 0.2*sin(3*z)", 100},
      {"type: map, x: x^2", 2 * 0.25},  // Each side of the fold is a shell.
      {"type: map, inverse: true, box: [0.5, 9, 9], y: y - x^2", 0.5},
      {"type: flow, x: -y*z, y: x*z, z: z", std::exp(1)},
      {"type: follow, path: {type: formula, x: 2*cos(t), y: 2*sin(t), to: 2*pi}", 1}};
  for (const auto& [deformation, volume] : volumes) {
    write_file("s.yaml", "objects: {type: box, deform: {" + deformation + "}}");
    for (const std::string name : {"a.stl", "a.glb"}) {
      ok("beltrace export s.yaml -q -o " + name);
      Mesh whole;
      for (const Piece& piece : import_model(name, 40).pieces) append(whole, *piece.shape.mesh);
      EXPECT_NEAR(volume_of(whole), volume, 0.01 * volume) << deformation;
      // A fold's shells coincide, and so share their edges.
      EXPECT_TRUE(deformation.ends_with("x: x^2") || is_closed(whole, true)) << deformation;
    }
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

TEST_F(Export, AnyShapeTakesAnyTexture) {
  const std::array shapes{"torus",
                          "sphere",
                          "cylinder",
                          "capsule",
                          "icosahedron",
                          "box, round: 0.2",
                          "belt, deform: {type: twist, rate: 200}",
                          "surface, x: u, y: v, z: u*v",
                          "tube, path: {type: helix}"};
  Random random(1);
  for (size_t i = 0; i < 2 * shapes.size(); ++i) {
    const double size = i == 0 ? 0.25 : std::pow(10, random.between(-1.3, 0));
    const auto [x, y, z] = random.direction();
    const std::string pattern = i % 2 == 0 ? fmt::format("checker, size: {}", size)
                                           : fmt::format("stripes, width: {}, axis: [{}, {}, {}]", size, x, y, z);
    const std::string node = fmt::format("{{type: {}, material: {{type: diffuse, color: {{type: {}}}}}}}",
                                         shapes[i % shapes.size()], pattern);
    write_file("s.yaml", "objects: " + node);
    ok(fmt::format("beltrace export s.yaml -q --tolerance {} -o a.glb", i == 0 ? 0.001 : 0.004));
    const Model model = import_model("a.glb", 40);
    Mesh whole;
    for (const Piece& piece : model.pieces) append(whole, *piece.shape.mesh);
    EXPECT_EQ(is_closed(whole, true), node.find("surface") == std::string::npos) << node;
  }
}

TEST_F(Export, FlatPartsTakeFewTrianglesAndKeepTheirSizeAndNormals) {
  for (const double thickness : {1.0, 3e-3, 1e-5}) {
    write_file("s.yaml", fmt::format("objects: {{type: box, size: [1, {}, 1]}}", thickness));
    ok("beltrace export s.yaml -q -o a.glb");
    const Mesh mesh = triangles_of("{type: mesh, file: a.glb}");
    EXPECT_LT(mesh.triangles.size(), 500U) << thickness;
    EXPECT_NEAR(volume_of(mesh) / thickness, 1, 1e-3) << thickness;
    for (const Vec3<float>& normal : mesh.normals) ASSERT_GT(largest(abs(normal.as<double>())), 0.999) << thickness;
  }
}

TEST_F(Export, ALatticeIsOneShellWithinItsCylinder) {
  const Mesh mesh = polygonize(node_of(R"({type: intersection, of: [{type: cylinder, radius: 6, height: 8},
      {type: formula, box: [14, 14, 10], f: "abs(sin(0.8*x)*cos(0.8*y) + sin(0.8*y)*cos(0.8*z) + sin(0.8*z)*cos(0.8*x)) < 0.2"}]})"),
                               0.1);
  EXPECT_TRUE(is_closed(mesh, true));
  EXPECT_LT(mesh.triangles.size(), 20'000U);
  EXPECT_LT(greatest_over(mesh, [](const Vec& p) { return max(std::hypot(p.x, p.y) - 6, abs(p.z) - 4); }), 0.05);
  std::vector<bool> reached(mesh.positions.size());
  reached[0] = true;
  for (bool spreads = true; std::exchange(spreads, false);) {
    for (const auto& [a, b, c] : mesh.triangles) {
      if (reached[a] != reached[b] || reached[b] != reached[c])
        reached[a] = reached[b] = reached[c] = spreads = true;
    }
  }
  EXPECT_EQ(std::ranges::count(reached, false), 0);
}

TEST_F(Export, FarCoordinatesKeepTheirDigits) {
  const Vec place{512345.678, 4321098.765, 100};
  write_file("far.obj",
             "v 512345.678 4321098.765 100\nv 512345.688 4321098.765 100\nv 512345.678 4321098.775 100\nf 1 2 3\n");
  for (const std::string node :
       {"{type: mesh, file: far.obj}", "{type: box, size: 0.01, translate: [512345.683, 4321098.77, 100.005]}",
        "{type: intersection, of: [{type: box, size: 0.01, translate: [512345.683, 4321098.77, 100.005]}, {type: "
        "sphere, radius: 1e7}]}"}) {
    write_file("s.yaml", "objects: " + node);
    for (const std::string name : {"a.obj", "a.ply", "a.stl", "a.glb"}) {
      ok("beltrace export s.yaml -q -o " + name);
      const Piece piece = import_model(name, 40).pieces.at(0);
      EXPECT_TRUE(near(piece.shape.bounds.low + piece.shape.mesh->origin, place, 1e-6)) << node << name;
      EXPECT_NEAR(largest(piece.shape.bounds.high - piece.shape.bounds.low), 0.01, 1e-6) << node << name;
    }
  }
}

}  // namespace
}  // namespace beltrace
