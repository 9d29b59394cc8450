#include <fmt/format.h>

#include "support.h"

namespace beltrace {
namespace {

using Input = InScratch;
using namespace std::string_literals;

constexpr const char* clean = R"(image: {size: [16, 12]}
render: {samples: 2}
materials:
  paint: {type: plastic, color: "#d04020"}
objects:
  - type: box
    size: [1, 0.5, 0.25]
    material: paint
    rotate: {axis: [0, -1, 0], angle: 10}
)";

std::string edited(std::string text, std::initializer_list<std::pair<std::string, std::string>> edits) {
  for (const auto& [from, to] : edits) {
    EXPECT_THAT(text, HasSubstr(from));
    for (size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
      text.replace(at, from.size(), to);
  }
  return text;
}

std::string utf16(const std::string& ascii, bool big) {
  std::string wide;
  for (const char c : ascii) wide += big ? std::string{'\0', c} : std::string{c, '\0'};
  return wide;
}

TEST_F(Input, AsPeopleTypeItGivesTheSamePicture) {
  const Image expected = render(clean);
  for (
      const std::string& variant :
      {"\xEF\xBB\xBF"s + clean,
       "\xFF\xFE" + utf16(clean, false),
       "\xFE\xFF" + utf16(clean, true),
       utf16(clean, false),
       "# M\xF6"
       "bius \x96 360\xB0, it's\n"s +
           clean,
       "---\n"s + clean + "...\n",
       edited(clean, {{"\n", "\r\n"}}),
       edited(clean, {{"\n", "\r"}}),
       edited(
           clean,
           {{"type: box", "Type: BOX"}, {"objects", "Objects"}, {"plastic", "Plastic"}, {"  paint:", "  PAINT:"}}),
       edited(clean, {{"color", "colour"}}),
       edited(clean, {{"-1", "\u22121"}}),
       edited(clean, {{" ", "\u00a0"}}),
       edited(clean, {{"10}", "10\u00b0}"}}),
       edited(clean, {{"10}", "0010}"}}),
       edited(clean, {{"0.25", "1/4"}, {"0.5", "+.5e0"}}),
       edited(clean, {{"\"#d04020\"", "\u201c#D04020\u201d"}}),
       edited(clean, {{"type: box\n", "type:\tbox\t# a\ttab\n\t\n"}}),
       edited(clean, {{"- type: box", "- <<: [&a {type: box, size: 3}, *a]"}}),
       edited(clean, {{"[0, -1, 0]", "-y"}}),
       "{\n\t\"image\":{\"size\":[16,12]},\"render\":{\"samples\":2},\n\t\"objects\":[{\"type\":\"box\",\"size\":["
       "1,0.5,0.25],"
       "\"material\":{\"type\":\"plastic\",\"color\":\"#d04020\"},\"rotate\":{\"axis\":[0,-1,0],\"angle\":10}}]}"s}) {
    EXPECT_EQ(errors_of(variant), "") << variant;
    EXPECT_EQ(render(variant).pixels, expected.pixels) << variant;
  }
}

TEST_F(Input, MistakesGetThePlaceTheCauseAndTheMend) {
  write_file("bad.ply", "ply\nformat ascii 1.0\nelement vertex 900000000\nproperty float x\nend_header\n0\n");
  write_file("bad.png", "not a picture");
  write_file("loop.yaml", "include: loop.yaml");
  const auto node = [](const std::string& text) { return "objects:\n  - " + text; };
  for (const auto& [scene, message] : std::vector<std::pair<std::string, std::string>>{
           {"objects:\n\t- type: box",
            "s.yaml:2:1: a tab in the indentation, which YAML forbids; indent with spaces"},
           {node("type: sphere\n    radius: 0,5"), "s.yaml:3:14: unexpected ','; write decimals with a point"},
           {node("{type: sphere, radius: 0,5}"),
            "s.yaml:2:30: unknown key '5' in sphere; write decimals with a point"},
           {node("{type: box, size: [0,5, 1, 2]}"),
            "s.yaml:2:23: expected 3 numbers, not 4; write decimals with a point"},
           {node("type: box\n    material: #ff8800"),
            "s.yaml:3:15: YAML takes #ff8800 for a comment; put it in quotes"},
           {node("{type: box, material: #ff8800}"), "s.yaml:2:27: YAML takes #ff8800"},
           {node("{type: box, size: 1, size: 2}"), "s.yaml:2:26: duplicate key 'size'"},
           {node("{type: box, size: 1, Size: 2}"), "s.yaml:2:26: duplicate key 'Size'"},
           {node("{name: \u00e9\u00e9, type: sphere, raduis: 1}"),
            "s.yaml:2:30: unknown key 'raduis' in sphere; did you mean 'radius'?"},
           {node("{type: sphre}"), "s.yaml:2:12: unknown node type 'sphre'; did you mean 'sphere'?"},
           {node("{type: sphere, radius: .nan}"), "s.yaml:2:28: '.nan' is not a finite number"},
           {node("{type: sphere, radius: -.inf}"), "is not a finite number"},
           {node("{type: sphere, radius: 1/0}"), "s.yaml:2:28: '1/0' is not finite"},
           {node("{type: sphere, radius: -1}"), "s.yaml:2:28: -1 is out of range; give a number above 0"},
           {node("type: sphere\n    radius:\n\n\nlook: plain"), "s.yaml:3:5: the value is missing"},
           {node("{type: sphere, radius: 1 - time}\nanimation: {frames: 30}"), "0 (at time 1) is out of range"},
           {node("{type: sphere, scale: 0}"), "s.yaml:2:27: a scale of zero"},
           {node("{type: formula, f: 'x + * y'}"), "s.yaml:2:29: expected a number, a name or '('"},
           {node("{type: formula, f: x + sinn(y)}"), "s.yaml:2:28: unknown name 'sinn'; did you mean 'sin'?"},
           {node("{type: box, material: grean}\nmaterials: {green: red}"),
            "unknown material 'grean'; did you mean 'green'?"},
           {node("{type: box, material: {type: diffuse, color: [255, 0, 0]}}"), "cannot reflect more than it gets"},
           {node("{type: box, rotate: {wxyz: [0, 0, 0, 0]}}"), "s.yaml:2:32: a zero quaternion"},
           {node("{type: box, rotate: {keys: [[1, {}], [0, {}]]}}"), "s.yaml:2:42: keys out of order"},
           {node("{type: box, rotate: [0, 90, 0]}"), "write {euler: [x, y, z]}"},
           {node("{type: box, deform: {type: unfurl, inner_radius: 1}}"),
            "s.yaml:2:54: the inner radius must be less"},
           {node("{type: box, deform: {type: bend, rate: 200}}"),
            "s.yaml:2:25: the solid reaches the centre of this bend"},
           {node("{type: box, deform: {type: shells, path: {axis: z, angle: 90*floor(2*w)}}}"),
            "the rotation jumps"},
           {node("{type: box}\ncamera: {position: [1, 1, 1], look_at: [1, 1, 1]}"),
            "s.yaml:3:40: the camera looks at itself"},
           {node("{type: mesh, file: none.obj}"), "s.yaml:2:24: cannot read none.obj"},
           {node("{type: mesh, file: bad.ply}"), "s.yaml:2:24: cannot read bad.ply as a mesh"},
           {node("{type: box, material: {type: diffuse, color: {type: image, file: bad.png}}}"),
            "s.yaml:2:70: cannot read bad.png as a picture"},
           {node("{type: difference, of: [{type: box}, {type: surface, x: u, y: v}]}"), "has no inside"},
           {node("&a {type: union, of: [*a]}"), "s.yaml:2:27: this alias is inside its own anchor"},
           {node("{type: part, use: a}\nparts: {a: {type: part, use: a}}"), "a part that uses itself"},
           {node("{type: box}\nparameters: {a: b, b: a}"), "by way of itself"},
           {"```yaml\nobjects: []\n```", "s.yaml:1:1: a Markdown fence"},
           {"include: loop.yaml", "loop.yaml:1:10: 'loop.yaml' includes itself"},
           {"version: 2\nobjects: [{type: box}]", "s.yaml:1:10: this beltrace reads version 1"},
           {"image: {width: 800}\nobjects: [{type: box}]", "s.yaml:1:16: this needs a unit"},
           {"camera: {fov: 20}", "s.yaml:1:1: the scene has no objects"},
           {"", "s.yaml:1:1: this is not a scene"}}) {
    EXPECT_THAT(errors_of(scene), HasSubstr(message)) << scene;
  }
}

TEST_F(Input, AllMistakesAreReportedAtOnceInOrder) {
  const std::string errors = errors_of(
      "camra: {}\nobjects:\n  - {type: box, size: -1}\n  - type: box\n    material: #123456\nrender: {samples: "
      "0.5}\n");
  EXPECT_THAT(errors, testing::MatchesRegex(
                          "s.yaml:1:1: [^\n]*\ns.yaml:3:23: [^\n]*\ns.yaml:5:15: [^\n]*\ns.yaml:6:19: [^\n]*"));
}

TEST_F(Input, PastALimitTheRefusalIsClear) {
  std::string aliases = "a0: &a0 [x, x]\n";
  std::string parts = "objects: [{type: part, use: p40}]\nparts:\n  p0: {type: box}\n";
  std::string sum = "x";
  for (int i = 1; i <= 40; ++i) {
    aliases += fmt::format("a{0}: &a{0} [*a{1}, *a{1}]\n", i, i - 1);
    parts += fmt::format("  p{0}: {{type: union, of: [{{type: part, use: p{1}}}, {{type: part, use: p{1}}}]}}\n", i,
                         i - 1);
  }
  while (sum.size() < 30'000) sum += "+x";
  EXPECT_THAT(errors_of(aliases), HasSubstr("over 5000000 values"));
  EXPECT_THAT(errors_of(parts), HasSubstr("over 500000 nodes"));
  EXPECT_THAT(errors_of("objects: " + std::string(1'000'000, '[')), HasSubstr("nested over 200 deep"));
  EXPECT_THAT(errors_of("objects: [{type: formula, f: " + sum + "}]"), HasSubstr("shorten it to 20000"));
  EXPECT_THAT(errors_of("objects: [{type: formula, f: '" + std::string(500, '(') + "'}]"),
              HasSubstr("nested over 100 deep"));
  EXPECT_THAT(errors_of("image: {size: [30000, 30000]}\nobjects: [{type: box}]"), HasSubstr("past the limits"));
  EXPECT_THAT(errors_of("animation: {frames: 1e7}\nobjects: [{type: box}]"), HasSubstr("out of range"));
  EXPECT_THAT(sh("truncate -s 40M big.yaml; beltrace check big.yaml").err, HasSubstr("over the limit of 32 MiB"));
}

TEST_F(Input, MeshFormatsAgreeAndAMissingMaterialFileIsAWarning) {
  const std::string corners = "0 0 0\n1 0 0\n0 1 0\n";
  write_file("caf\u00e9 1/t.obj", "mtllib gone.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl a\nf 1 2 3\n");
  write_file("caf\u00e9 1/t.off", "OFF\n3 1 0\n" + corners + "3 0 1 2\n");
  write_file("caf\u00e9 1/t.STL",
             "solid t\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 "
             "0\nendloop\nendfacet\nendsolid t\n");
  write_file("caf\u00e9 1/t.ply",
             "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float "
             "z\nelement face 1\n"
             "property list uchar int vertex_indices\nend_header\n" +
                 corners + "3 0 1 2\n");
  for (const std::string name : {"t.obj", "t.off", "t.STL", "t.ply"}) {
    Scene scene = Scene::parse("objects: [{type: mesh, up: z, translate: [0, 2, 0], file: " + name + "}]",
                               "caf\u00e9 1/s.yaml");
    const auto hits = scene.cast(std::array{Ray{{0.2, 5, -0.2}, {0, -1, 0}}, Ray{{0.2, 5, 0.2}, {0, -1, 0}}});
    EXPECT_NEAR(hits[0].value_or(Hit{}).distance, 3, 1e-5) << name;
    EXPECT_FALSE(hits[1]) << name;
    EXPECT_EQ(scene.take_warnings().size(), name == "t.obj" ? 1U : 0U);
  }
}

TEST_F(Input, CameraMayLookStraightDown) {
  const Image image = render(
      "image: {size: [9, 9], background: black}\ncamera: {position: [0, 5, 0], look_at: [0, 0, 0]}\n"
      "objects: [{type: sphere, radius: 0.4, translate: [0.9, 0, -0.9], material: {type: emissive}}]");
  EXPECT_GT(image.at(7, 1)[0], 0.8);
}

}  // namespace
}  // namespace beltrace
