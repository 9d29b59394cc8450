#include "mesh/flat.h"
#include "mesh/formats/read.h"
#include "mesh/triangulate.h"
#include "system/bytes.h"

namespace beltrace {
namespace {

using Reading = InScratch;
using testing::IsEmpty;

const std::string square = "-1 -1 0\n1 -1 0\n1 1 0\n-1 1 0\n";
const std::string square_obj = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n";

/// The sum of the triangles' areas, and of their areas along z.
std::pair<double, double> areas_of(const Model& model) {
  std::pair<double, double> sums;
  for (const Piece& piece : model.pieces) {
    for (const Mesh::Triangle& t : piece.shape.mesh->triangles) {
      sums.first += length(piece.shape.mesh->area_vector(t)) / 2;
      sums.second += piece.shape.mesh->area_vector(t).z / 2;
    }
  }
  return sums;
}

std::string refusal(const std::string& name, const std::string& bytes) {
  try {
    parse_model(bytes, name, 40);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

std::string ply(const std::string& format, const std::string& vertex_properties,
                const std::string& face_properties = "") {
  return "ply\nformat " + format +
         " 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n" + vertex_properties +
         "element face 1\nproperty list uchar int vertex_indices\n" + face_properties + "end_header\n";
}

TEST_F(Reading, EverySpellingOfASquareIsThatSquare) {
  std::string big = ply("binary_big_endian", "");
  for (const double number : numbers_in(square)) append_number(big, static_cast<float>(number), true);
  big += '\4';
  for (int i = 0; i < 4; ++i) append_number(big, i, true);
  std::string wide = "\xFF\xFE";
  for (const char c : square_obj + "f 1 2 3 4") wide += {c, '\0'};
  const auto facet = [](const std::string& corners) {
    return "facet normal 0 0 0 outer loop " + corners + " endloop endfacet ";
  };
  for (const auto& [name, bytes] : std::vector<std::pair<std::string, std::string>>{
           {"big.ply", big},
           {"rows.ply", ply("ascii", "") + "-1 -1 0 1 -1 0\n1 1 0 -1 1 0 4.0 0 1\n2 3"},
           {"strip.ply",
            "ply\r\nformat ascii 1.0\r\nelement vertex 4\r\nproperty double x\r\nproperty double y\r\n"
            "property double z\r\nelement tristrips 1\r\nproperty list int int vertex_indices\r\nend_header\r\n" +
                square + "5 0 1 3 2 -1"},
           {"wide.obj", wide},
           {"back.obj", "\ufeff" + square_obj + "f -4 -3 \\\r\n -2 -1 # a comment"},
           {"ahead.obj", "f 1//1 2//1 3//1 4//1\rvn -1.#IND00 0 0\r" + square_obj},
           {"commas.obj", "v -1,0 -1,0 0\nv +2 -2 0 2\nv 1e0 1. 1e-999\nv -1 1 0\nf 1 2 3 4"},
           {"line.off", "OFF 4 1 0 -1 -1 0 1 -1 0 1 1 0 -1 1 0 4 0 1 2 3"},
           {"bare.off", "# no keyword\n4 1 4\n" + square + "4 0 1\n2 3#end"},
           {"glued.off", "OFF4 1 0\n" + square + "4 0 1 2 3\n"},
           {"divided.off", "4OFF\n4 1 0\n-2 -2 0 2\n1 -1 0 1\n3 3 0 3\n-1 1 0 1\n4 0 1 2 3\n"},
           {"no-extension", "nOFF 2\n4 1 0\n-1 -1\n1 -1\n1 1\n-1 1\n4 0 1 2 3\n"},
           {"line.stl", "SOLID a " + facet("vertex -1 -1 0 vertex 1 -1 0 vertex 1 1 0") +
                            facet("vertex -1 -1 0 vertex 1 1 0 vertex -1 1 0") + "endsolid a"},
           {"a.off", read_file(sample("comment-before-faces.off"))}}) {
    const Model model = parse_model(bytes, name, 40);
    EXPECT_THAT(areas_of(model), testing::Pair(4, 4)) << name;
    EXPECT_THAT(model.warnings, IsEmpty()) << name;
    for (const auto& normal : model.pieces.at(0).shape.mesh->normals)
      EXPECT_TRUE(near(normal.as<double>(), z_axis)) << name;
  }
  EXPECT_EQ(import_model(sample("first-byte-is-a-newline.ply"), 40).pieces.at(0).shape.mesh->triangles.size(), 2);
  EXPECT_NEAR(areas_of(import_model(sample("prism10.off"), 40)).first,
              10 * std::sin(pi / 5) + 20 * std::sin(pi / 10), 1e-4);
}

TEST_F(Reading, DamageIsNamedWithItsPlace) {
  for (const auto& [name, bytes, cause] : std::vector<std::array<std::string, 3>>{
           {"a.obj", square_obj + "f 1 2 5\n", "line 9: a face names vertex 5, of 4"},
           {"a.obj", "v 0 0 zero\n", "line 1: expected a number, and found 'zero'"},
           {"a.obj", "v 0 0 nan\nv 1 0 0\nv 0 1 0\nf 1 2 3", "not finite"},
           {"a.obj", square_obj + "l 1 2 3", "only points or lines"},
           {"a.off", "OFF\n1000000000 1 0\n", "line 2: the count of vertices is 1000000000"},
           {"a.off", "OFF\n4 2 0\n" + square + "3 0 1 2\n", "the file ends"},
           {"a.off", "OFF\n4 1 0\n" + square + "3 0 1 4\n", "line 7: a vertex's index is 4"},
           {"a.off", "OFF BINARY\n", "'BINARY' is not supported"},
           {"a.off", "\nINST\n", "line 2: 'INST' is not supported"},
           {"a.ply", ply("ascii", "") + square + "3 0 1 -2", "face 0 names vertex -2"},
           {"a.ply", ply("binary_little_endian", "") + "abc", "shorter than its header"},
           {"a.stl", std::string(80, ' ') + "\xff\xff\xff\xff", "shorter than its header"},
           {"a.stl", "solid\nfacet\nouter loop\nvertex 0 0 0\n", "within a facet"},
           {"a.3ds", "MM", "no known mesh format"}}) {
    EXPECT_THAT(refusal(name, bytes), HasSubstr(cause));
  }
}

TEST_F(Reading, FacesThatShareVerticesKeepTheirOwnNormalsAcrossACrease) {
  const Model model = import_model(sample("cube.ply"), 40);
  const Mesh& cube = *model.pieces.at(0).shape.mesh;
  EXPECT_EQ(cube.positions.size(), 24);
  for (const Mesh::Triangle& t : cube.triangles) {
    for (const uint32_t v : t)
      EXPECT_TRUE(near(cube.normals[v].as<double>(), normalize(cube.area_vector(t)), 1e-6));
  }
  const Model rounded = import_model(sample("cube.ply"), 100);
  for (const auto& normal : rounded.pieces.at(0).shape.mesh->normals)
    EXPECT_TRUE(near(abs(normal.as<double>()), splat(std::sqrt(1.0 / 3)), 1e-6));
}

TEST(Triangulate, TrianglesTileAnyStarOrKeyhole) {
  Random random(3);
  std::vector<std::vector<Vec>> polygons{
      {{0, 0}, {3, 0}, {3, 3}, {0, 3}, {0, 0}, {1, 1}, {1, 2}, {2, 2}, {2, 1}, {1, 1}},
      {{0, 0}, {1, 0}, {2, 0}, {2, 1}, {2, 2}, {1, 2}, {1, 1}, {0, 1}}};
  for (const int corners : {4, 5, 6, 7, 12, 300, 2000}) {
    auto& star = polygons.emplace_back();
    for (int i = 0; i < corners; ++i)
      star.push_back(Vec{std::cos(2 * pi * i / corners), std::sin(2 * pi * i / corners)} * random.between(0.1, 1));
  }
  for (std::vector<Vec>& polygon : polygons) {
    double area = 0;
    for (size_t i = 0; i < polygon.size(); ++i) area += cross(polygon[i], polygon[(i + 1) % polygon.size()]).z;
    const Quaternion turn = random.rotation();
    for (Vec& p : polygon) p = rotate(p, turn);
    std::vector<Mesh::Triangle> triangles;
    triangulate(polygon, triangles);
    for (const auto& [a, b, c] : triangles) area -= length(cross(polygon[b] - polygon[a], polygon[c] - polygon[a]));
    EXPECT_NEAR(area, 0, 1e-9) << polygon.size();
  }
}

TEST_F(Reading, ColoursOfVerticesAndFacesAreSrgb) {
  const auto each = [](const std::string& before, const std::string& after) {
    std::string text;
    for (const char* corner : {"-1 -1 0 ", "1 -1 0 ", "1 1 0 ", "-1 1 0 "}) text += before + corner + after + "\n";
    return text;
  };
  const auto rgb = [](const char* type) {
    return fmt::format("property {0} red\nproperty {0} green\nproperty {0} blue\n", type);
  };
  write_file("m.mtl", "newmtl m\nKd 0.5");
  for (const auto& [name, bytes] : std::vector<std::pair<std::string, std::string>>{
           {"a.ply", ply("ascii", rgb("uchar") + "property uchar alpha\n") + each("", "255 51 0 0") + "4 0 1 2 3"},
           {"b.ply", ply("ascii", rgb("float")) + each("", "1 0.2 0") + "4 0 1 2 3"},
           {"c.ply", ply("ascii", rgb("ushort")) + each("", "65535 13107 0") + "4 0 1 2 3"},
           {"d.ply", ply("ascii", "", rgb("uchar")) + square + "4 0 1 2 3 255 51 0"},
           {"a.obj", each("v ", "1 0.2 0") + "f 1 2 3 4"},
           {"b.obj", "mtllib m.mtl\nusemtl m\n" + each("v ", "255 51 0") + "f 1 2 3 4"},
           {"a.off", "COFF 4 1 0\n" + each("", "1 0.2 0 1") + "4 0 1 2 3"},
           {"b.off", "COFF 4 1 0\n" + each("", "255 51 0") + "4 0 1 2 3"},
           {"c.off", "STCNOFF 4 1 0\n" + each("", "0 0 1 1 0.2 0 1 0 0") + "4 0 1 2 3"},
           {"d.off", "OFF 4 1 0\n" + square + "4 0 1 2 3 255 51 0"}}) {
    write_file(name, bytes);
    EXPECT_TRUE(near(color_at(flat_view(name), 10, 10, 4), {1, 0.033105, 0}, 1e-4)) << name;
  }
  write_file("faces.off", "OFF 4 2 0\n" + square + "3 0 1 2 0 1 0 0.25\n3 0 2 3\n");
  const Image faces = flat_view("faces.off");
  EXPECT_TRUE(near(color_at(faces, 4, 4, 4), splat(0.401978), 1e-4));
  EXPECT_NEAR(faces.at(15, 15)[3], 0.25, 0.03);

  write_file("map.off", "OFF 4 1 0\n" + square + "4 0 1 2 3 1\n");
  EXPECT_THAT(warnings_of("objects: [{type: mesh, file: map.off}]"), HasSubstr("cmap.fmap"));
  write_file("cmap.fmap", "# rows\n1 0 0 1\n0 1 1 1\n");
  EXPECT_EQ(quarters("map.off"), "CCCC");
}

TEST_F(Reading, TexturesAreFoundAndLaidOnAsTheirFilesSay) {
  write_file("m/Maps/My Tex.png", read_file(sample("t.png")));
  write_file("m/a.obj", "mtllib two words.mtl\n" + square_obj + "usemtl Material #25\nf 1/1 2/2 3/3 4/4");
  for (const auto& [map, expected] :
       std::map<std::string, std::string>{{"Maps/My Tex.png", "RGBW"},
                                          {".\\maps\\my tex.PNG", "RGBW"},
                                          {"C:\\Users\\a\\Maps\\My Tex.png", "RGBW"},
                                          {fs::absolute("m/Maps/My Tex.png").string(), "RGBW"},
                                          {"-o 0.5 Maps/My Tex.png", "GRWB"},
                                          {"-clamp on -s 1 0.25 -o 0.75 0 0 Maps/My Tex.png", "WWWW"}}) {
    write_file("m/two words.mtl", "newmtl Material #25\nKd 0 0 0\nmap_Kd " + map + "\n");
    EXPECT_EQ(quarters("m/a.obj"), expected) << map;
  }
  write_file("m/a.ply",
             ply("ascii", "comment TextureFile Maps/My Tex.png\n", "property list uchar float texcoord\n") +
                 square + "4 0 1 2 3 8 0 0 1 0 1 1 0 1");
  EXPECT_EQ(quarters("m/a.ply"), "RGBW");
  write_file("m/two words.mtl", "newmtl Material #25\nmap_Kd gone.png\nmap_Bump b.png");
  EXPECT_THAT(warnings_of("objects: [{type: mesh, file: m/a.obj}]"),
              AllOf(HasSubstr("'gone.png'"), HasSubstr("'map_bump'")));
}

TEST_F(Reading, AMeshFarFromTheOriginKeepsItsShapeAndItsPlace) {
  Scene scene = Scene::parse("objects: [{type: mesh, file: " + sample("survey.obj") +
                             ", translate: [-500000, -5400000, 0]}]");
  for (int i = 1; i < 20; ++i) {
    const Hit hit = scene.cast(std::array{Ray{{0.3, 0.13 * i, 9}, {0, 0, -1}}})[0].value_or(Hit{});
    EXPECT_NEAR(hit.position[2], 0.13 * i / 2, 1e-4);
    EXPECT_NEAR(hit.normal[1] / hit.normal[2], -0.5, 1e-4);
  }
}

// Debian's assimp-testmodels, which has several models in more than one format.
TEST_F(Reading, OtherProgramsModelsAreReadOrRefusedWithAReason) {
  // The pond is a cloud of points, and Debian 12's copy of it is cut short.
  const std::map<std::string, std::string> refused{
      {"point", "only points"},        {"testline", "only points"},  {"issue623", "only points"},
      {"Mode_00", "only points"},      {"Mode_01", "only points"},   {"Mode_02", "only points"},
      {"Mode_03", "only points"},      {"Mode_07", "only points"},   {"Mode_08", "only points"},
      {"Mode_09", "only points"},      {"Mode_10", "only points"},   {"draco", "Draco"},
      {"pond", "shorter|only points"}, {"invalid.off", "line 3"},    {"Infinites", "not finite"},
      {"OutOfRange", "names vertex"},  {"MissingBin", "is missing"}, {"Recursive", "within itself"},
      {"NoRootNode", "no faces"},      {"WrongType", "wrong type"},  {"badArray", "wrong type"},
      {"badObject", "wrong type"},     {"badUint", "wrong type"}};
  const fs::path models = "/usr/share/assimp/models";
  std::map<std::string, double> areas;
  for (const char* folder : {"OBJ", "PLY", "STL", "OFF", "glTF2"}) {
    for (const fs::path& path : fs::recursive_directory_iterator(models / folder)) {
      if (!std::set<std::string>{"obj", "ply", "stl", "off", "gltf", "glb"}.contains(extension_of(path))) continue;
      const std::string why = refusal(path, read_file(path));
      const auto known = std::ranges::find_if(
          refused, [&](const auto& entry) { return path.string().find(entry.first) != std::string::npos; });
      if (known != refused.end()) {
        EXPECT_THAT(why, testing::ContainsRegex(known->second)) << path;
      } else {
        ASSERT_EQ(why, "") << path;
        areas[path.filename()] = areas_of(import_model(path, 40)).first;
      }
    }
  }
  for (const char* name : {"Wuson.off", "Wuson.ply", "Wuson.stl"})
    EXPECT_NEAR(areas[name] / areas["WusonOBJ.obj"], 1, 1e-4) << name;
  for (const char* name :
       {"box.obj", "box_UTF16BE.obj", "cube.ply", "cube_binary.ply", "Cube.off", "BoxTextured.glb"})
    EXPECT_NEAR(areas[name], 6, 1e-5) << name;
  for (const char* mode : {"04", "05", "06", "11", "12", "13", "14", "15"})
    EXPECT_NEAR(areas[fmt::format("Mesh_PrimitiveMode_{}.gltf", mode)], 1, 1e-6) << mode;
  EXPECT_NEAR(areas["Spider_ascii.stl"] / areas["Spider_binary.stl"], 1, 1e-4);
}

}  // namespace
}  // namespace beltrace
