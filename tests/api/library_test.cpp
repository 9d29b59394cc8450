// The parts of the headers that a C++ program meets in another way than Python does.
#include "beltrace/scene.h"
#include "support.h"

namespace beltrace {
namespace {

using Library = InScratch;

SceneData text(const std::string& words) { return {words}; }
SceneData table(size_t width, std::vector<double> numbers) {
  const std::vector<size_t> shape{numbers.size() / width, width};
  return {std::make_shared<const NumberArray>(NumberArray{shape, std::move(numbers)})};
}

Scene triangle() {
  SceneData::Map mesh;
  mesh.emplace_back("type", text("mesh"));
  mesh.emplace_back("vertices", table(3, {0, 0, 1, 2, 0, 1, 0, 2, 1}));
  mesh.emplace_back("faces", table(3, {0, 1, 2}));
  SceneData::Map scene;
  scene.emplace_back("objects", SceneData{SceneData::List(1, SceneData{mesh})});
  return Scene::make({scene});
}

TEST_F(Library, MakesChangesAndWritesASceneOfArrays) {
  Scene scene = triangle();
  const std::array rays{Ray{{0.5, 0.5, 5}, {0, 0, -2}}, Ray{{3, 3, 5}, {0, 0, -1}}};
  std::array<Hit, 2> hits{};
  scene.cast_into(rays, hits);
  EXPECT_NEAR(hits[0].distance, 4, 1e-5);
  EXPECT_EQ(hits[1].object, -1);
  EXPECT_FALSE(scene.cast(rays)[1]);
  EXPECT_THROW(scene.cast_into(rays, std::span(hits).first(1)), InputError);
  EXPECT_THROW(scene.cast_into(rays, hits, 1, [](double) { return false; }), Cancelled);

  scene.set("objects.0.translate", "[0, 0, 1]");
  EXPECT_NEAR(scene.cast(rays)[0].value_or(Hit{}).distance, 3, 1e-5) << "the geometry that was kept is dropped";
  scene.write("a.yaml");
  EXPECT_NEAR(Scene::load("a.yaml").cast(rays)[0].value_or(Hit{}).distance, 3, 1e-5);
  EXPECT_THAT(
      [&] {
        scene.assign("objects.0.vertices", table(3, {1, 2, 3, 4}));
      },
      testing::ThrowsMessage<InputError>(HasSubstr("objects.0.vertices: this array's shape does not fit")));
}

TEST_F(Library, KeysAsColumnsAreTheSameKeys) {
  const auto inspected = [](const std::string& turns, const std::string& sizes) {
    return Scene::parse("objects: [{type: box, rotate: {keys: " + turns + "}, translate: {keys: " + sizes + "}}]")
        .inspect(7);
  };
  const std::string as_pairs =
      inspected("[[0, {wxyz: [1, 0, 0, 0]}], [1, {wxyz: [0, 0, 1, 0]}]]", "[[0, [0, 0, 0]], [1, [4, 0, 0]]]");
  EXPECT_THAT(as_pairs, HasSubstr("\"position\":[1.0,0.0,0.0],\"wxyz\":[0.92387"));
  EXPECT_EQ(inspected("{times: [0, 1], xyzw: [[0, 0, 0, 1], [0, 1, 0, 0]]}",
                      "{times: [0, 1], values: [[0, 0, 0], [4, 0, 0]]}"),
            as_pairs);
}

}  // namespace
}  // namespace beltrace
