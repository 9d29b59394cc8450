#include <nlohmann/json.hpp>

#include "mesh/flat.h"
#include "system/bytes.h"

namespace beltrace {
namespace {

using Json = nlohmann::json;

class Gltf : public InScratch {
 protected:
  /// The textured square, with the values at these JSON pointers replaced.
  static std::string changed(const std::map<std::string, std::string>& changes) {
    Json document = Json::parse(read_file(sample("escaped-uri.gltf")));
    for (const auto& [pointer, value] : changes) document[Json::json_pointer(pointer)] = Json::parse(value);
    write_file("my tex.png", read_file(sample("t.png")));
    write_file("a.gltf", document.dump());
    return "a.gltf";
  }
  static std::string with_material(const std::string& material) { return changed({{"/materials/0", material}}); }
  static std::string scene_of(const std::string& file) { return "objects: [{type: mesh, file: " + file + "}]"; }
};

const std::string texture = "/materials/0/pbrMetallicRoughness/baseColorTexture";

TEST_F(Gltf, TexturesAndColoursAreAsTheSpecificationSays) {
  for (const auto& [name, expected] : std::map<std::string, std::string>{{"escaped-uri", "RGBW"},
                                                                         {"repeated-node-name", "RGBW"},
                                                                         {"colour-factor", "RKKR"},
                                                                         {"second-uv-set", "WBGR"},
                                                                         {"texture-transform", "RRRR"},
                                                                         {"mirrored-node", "GRWB"},
                                                                         {"vertex-colours", "RRRR"}}) {
    EXPECT_EQ(quarters(sample(name + ".gltf")), expected) << name;
  }
  EXPECT_TRUE(near(color_at(flat_view(sample("embedded.gltf")), 12, 7, 4), {1, 0, 0}, 1e-4));
  const std::string transform = texture + "/extensions/KHR_texture_transform";
  // A quarter turn takes (u, v) to (v, -u).
  EXPECT_EQ(quarters(changed({{transform, R"({"rotation": 1.5707963})"}})), "BRWG");
  for (const auto& [wrap, expected] : {std::pair{"10497", "RGBW"}, {"33071", "GGWW"}, {"33648", "GRWB"}}) {
    EXPECT_EQ(
        quarters(changed(
            {{transform, R"({"offset": [1, 0]})"}, {"/textures/0/sampler", "0"}, {"/samplers/0/wrapS", wrap}})),
        expected);
  }
  write_file("a+b c.bin", read_file(sample("t.png")));
  EXPECT_EQ(quarters(changed({{"/images/0/uri", R"("a+b%20c.bin")"}, {texture + "/index", "0.0"}})), "RGBW");
}

TEST_F(Gltf, AMirroredNodeStillFacesOutwards) {
  const auto hits =
      Scene::parse(scene_of(sample("mirrored-node.gltf"))).cast(std::array{Ray{{0.3, 0.1, 1}, {0, 0, -1}}});
  EXPECT_NEAR(hits[0].value_or(Hit{}).normal[2], 1, 1e-6);
}

TEST_F(Gltf, AGlbHoldsItsPicturesAndSparseValues) {
  std::string data;
  for (const float number : {-1, -1, 0, 1, -1, 0, -1, 1, 0, 9, 9, 9, 1, 1, 0}) append_number(data, number);
  data += std::string("\3\0\0\0\0\xff\xff\xff\0\0\xff\0", 12) + read_file(sample("t.png")) + "  ";
  std::string text = R"({"asset": {"version": "2.0"}, "nodes": [{"children": [1]}, {"mesh": 0}],
    "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "TEXCOORD_0": 1}, "mode": 5, "material": 0}]}],
    "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}], "textures": [{"source": 0}],
    "images": [{"bufferView": 1}], "buffers": [{"byteLength": 182}],
    "bufferViews": [{"buffer": 0, "byteLength": 72}, {"buffer": 0, "byteOffset": 72, "byteLength": 110}],
    "accessors": [{"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3", "sparse": {"count": 1,
      "indices": {"bufferView": 0, "byteOffset": 60, "componentType": 5121}, "values": {"bufferView": 0, "byteOffset": 48}}},
      {"bufferView": 0, "byteOffset": 64, "componentType": 5121, "normalized": true, "count": 4, "type": "VEC2"}]})";
  text.append(-text.size() % 4, ' ');
  std::string glb = "glTF";
  for (const size_t number : {size_t{2}, 28 + text.size() + data.size(), text.size()})
    append_number(glb, static_cast<uint32_t>(number));
  glb += "JSON" + text;
  append_number(glb, static_cast<uint32_t>(data.size()));
  write_file("a.glb", glb + std::string("BIN\0", 4) + data);
  EXPECT_EQ(quarters("a.glb"), "RGBW");
}

TEST_F(Gltf, MetalAndRoughnessMatchOurOwnMaterials) {
  const std::string light = "lights: [{type: sun, from: [-0.3, -0.2, 1]}]\n";
  const auto lit = [&](const std::string& file) { return color_at(flat_view(file, light), 14, 5); };
  const auto ours = [&](const std::string& type) {
    return lit(changed({}) + "', material: {type: " + type + ", roughness: 0.5, color: [0.8, 0.4, 0.2]}, name: 'a");
  };
  const auto theirs = [&](const std::string& rest) {
    return lit(
        with_material(R"({"pbrMetallicRoughness": {"baseColorFactor": [0.8, 0.4, 0.2, 1], "roughnessFactor": 0.5)" +
                      rest + "}}"));
  };
  const Color metal = ours("metal");
  const Color plastic = ours("plastic");
  EXPECT_GT(length(metal - plastic), 0.1);
  EXPECT_TRUE(near(theirs(""), metal, 0.01));
  EXPECT_TRUE(near(theirs(R"(, "metallicFactor": 0)"), plastic, 0.01));
  EXPECT_TRUE(near(theirs(R"(, "metallicFactor": 0.25)"), mix(plastic, metal, 0.25), 0.01));
  // The top right of the picture is green: of full roughness, and no metal.
  EXPECT_TRUE(near(theirs(R"(, "metallicRoughnessTexture": {"index": 0})"), plastic, 0.01));
}

TEST_F(Gltf, GlowAndAlpha) {
  const Image glowing = flat_view(with_material(R"({"emissiveFactor": [1, 0.5, 1], "emissiveTexture": {"index": 0},
      "extensions": {"KHR_materials_emissive_strength": {"emissiveStrength": 4}}})"),
                                  "lights: []");
  EXPECT_TRUE(near(color_at(glowing, 14, 5), {0, 2, 0}, 0.01));
  EXPECT_TRUE(near(color_at(glowing, 14, 14), {4, 2, 4}, 0.01));

  write_file("half.webp", read_file(BELTRACE_SOURCE "/tests/image/samples/rgba.webp"));
  for (const auto& [mode, cutoff, alpha] :
       {std::tuple{"OPAQUE", "0.5", 1.0}, {"BLEND", "0.5", 0.4}, {"MASK", "0.5", 0.0}, {"MASK", "0.3", 1.0}}) {
    const Image image =
        flat_view(changed({{"/images/0/uri", R"("half.webp")"},
                           {"/materials/0/alphaMode", Json(mode).dump()},
                           {"/materials/0/alphaCutoff", cutoff},
                           {"/materials/0/pbrMetallicRoughness/baseColorFactor", "[1, 1, 1, 0.8]"}}));
    EXPECT_NEAR(image.at(5, 5)[3], alpha, 0.03) << mode;
  }
}

TEST_F(Gltf, WhatIsUnsupportedOrDamagedIsNamed) {
  EXPECT_THAT(warnings_of(scene_of(changed(
                  {{"/skins", R"([{"joints": [0]}])"}, {"/extensionsUsed", R"(["KHR_materials_sheen"])"}}))),
              AllOf(HasSubstr("skins"), HasSubstr("KHR_materials_sheen")));
  for (const auto& [pointer, value, cause] : std::vector<std::array<std::string, 3>>{
           {"/extensionsRequired", R"(["KHR_draco_mesh_compression"])", "Draco"},
           {"/asset/version", R"("1.0")", "not glTF 2"},
           {"/nodes/0/children", "[0]", "nodes[0] is within itself"},
           {"/nodes/0/mesh", "7", "meshes[7]"},
           {"/accessors/0/count", "5000", "past the end"},
           {"/bufferViews/0/byteOffset", "18446744073709551615", "past the end"},
           {"/buffers/0/uri", R"("gone.bin")", "'gone.bin', is missing"},
           {texture, "3", "materials[0].pbrMetallicRoughness.baseColorTexture is of the wrong type"},
           {"/extras", std::string(300, '[') + std::string(300, ']'), "nested"}}) {
    EXPECT_THAT(errors_of(scene_of(changed({{pointer, value}}))), HasSubstr(cause));
  }
}

TEST_F(Gltf, ABackIsSeenOnlyIfItIsDoubleSidedOrGivenAMaterial) {
  const auto is_seen = [](const std::string& material, double z, const std::string& keys = "") {
    Scene scene = Scene::parse("objects: {type: mesh, file: " + with_material(material) + keys + "}");
    return scene.cast(std::array{Ray{{0.3, 0.1, z}, {0, 0, -z}}})[0].has_value();
  };
  EXPECT_TRUE(is_seen("{}", 1));
  EXPECT_FALSE(is_seen("{}", -1));
  EXPECT_FALSE(is_seen("{}", 1, ", scale: [1, 1, -1]"));
  EXPECT_TRUE(is_seen("{}", -1, ", back: red"));
  EXPECT_TRUE(is_seen(R"({"doubleSided": true})", -1));
}

TEST_F(Gltf, AnInvertedHullIsAnOutlineThatLetsLightIn) {
  write_file("s.yaml",
             "objects: [{type: sphere, material: {type: diffuse, color: red}}, {type: sphere, radius: 1.2, "
             "material: {type: diffuse, color: black}}]");
  ok("beltrace export s.yaml -q --tolerance 0.003 -o a.gltf");
  Json document = Json::parse(read_file("a.gltf"));
  std::string data = read_file("a.bin");
  const Json& view = document["bufferViews"][document["meshes"][1]["primitives"][0]["indices"].get<size_t>()];
  for (size_t at = view["byteOffset"], end = at + view["byteLength"].get<size_t>(); at < end; at += 12)
    std::swap_ranges(&data[at], &data[at + 4], &data[at + 4]);
  for (Json& material : document["materials"]) material["doubleSided"] = false;
  write_file("a.bin", data);
  write_file("a.gltf", document.dump());
  const Image image = render(R"(
image: {size: [26, 26], background: white}
camera: {position: [0, 0, 5], look_at: [0, 0, 0], projection: orthographic, height: 2.6}
lights: [{type: sky}]
)" + scene_of("a.gltf"));
  EXPECT_TRUE(near(color_at(image, 13, 13), {1, 0, 0}, 0.02));
  EXPECT_LT(color_at(image, 2, 13).y + color_at(image, 1, 13).y, 0.6);
}

TEST_F(Gltf, TintedGlassSurvivesExportAndFit) {
  const std::string view = R"(
image: {size: [8, 8], background: sky}
render: {samples: 256}
lights: [{type: sky}]
camera: {projection: orthographic, height: 0.1, position: [0, 0, 10], look_at: [0, 0, 0]}
objects: )";
  write_file("s.yaml", view +
                           "{type: box, size: [2, 2, 1], material: {type: glass, attenuation_color: [0.81, 0.01, "
                           "0.25], attenuation_distance: 2}}");
  ok("beltrace export s.yaml -q -o a.glb");
  // Head on, each face reflects 4%, and the sky is alike on both sides.
  const auto seen = [](double left) { return 0.04 + 0.96 * 0.96 * left / (1 - 0.04 * left); };
  for (const std::string& scene :
       {read_file("s.yaml"), view + "{type: mesh, file: a.glb}", view + "{type: mesh, file: a.glb, fit: 0.5}",
        view + "{type: mesh, file: a.glb, fit: 0.5, show: faces}"})
    EXPECT_TRUE(near(mean_color(render(scene)), {seen(0.9), seen(0.1), seen(0.5)}, 0.005)) << scene;
}

}  // namespace
}  // namespace beltrace
