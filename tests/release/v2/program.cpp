// A user's program, written against the second release's headers. It uses all that was new in them.
#include <beltrace/data.h>
#include <beltrace/mathematics.h>
#include <beltrace/scene.h>
#include <beltrace/still.h>
#include <beltrace/view.h>

#include <cmath>
#include <cstdio>

namespace {

using Data = beltrace::SceneData;

Data text(const char* words) { return {std::string(words)}; }

Data array(std::vector<size_t> shape, std::vector<double> numbers) {
  return {
      std::make_shared<const beltrace::NumberArray>(beltrace::NumberArray{std::move(shape), std::move(numbers)})};
}

/// To three places, with no sign on 0.
template <size_t n>
void print(const char* name, const std::array<double, n>& numbers) {
  std::printf("%s", name);
  for (const double x : numbers) std::printf(" %.3f", std::round(1000 * x) / 1000 + 0.0);
  std::printf("\n");
}

void do_mathematics() {
  const Data keys{Data::Map{{"times", array({2}, {0, 2})}, {"wxyz", array({2, 4}, {1, 0, 0, 0, 0, 0, 0.6, 0.8})}}};
  const beltrace::Wxyz halfway = beltrace::rotation_spline({Data::Map{{"keys", keys}}})(1);
  print("spline", halfway);

  const Data path{Data::Map{{"type", text("formula")}, {"x", text("t")}, {"z", text("t^2")}}};
  const std::vector<beltrace::CurveFrame> frames =
      beltrace::curve_frames({Data::Map{{"type", text("tube")}, {"path", path}, {"frame", text("geodesic")}}}, 8);
  const auto& [position, wxyz] = frames.at(0);
  std::printf("%zu frames\n", frames.size());
  print("position", position);
  print("frame", wxyz);
}

void make_and_change() {
  const Data twist{Data::Map{{"type", text("twist")}, {"rate", {90.0}}}};
  const Data ball{Data::Map{{"type", text("sphere")}, {"name", text("ball")}, {"deform", twist}}};
  beltrace::Scene scene = beltrace::Scene::make({Data::Map{{"objects", {Data::List{ball}}}}}, ".");
  scene.assign("objects.ball.translate", array({3}, {0, 0, 1}));
  scene.assign("render.denoise", {true});
  scene.write("written.json");
  std::printf("%zu sections\n", std::get<Data::Map>(beltrace::Scene::load("written.json").data().value).size());

  const std::array<beltrace::Ray, 2> rays{{{{0, 0, 5}, {0, 0, -1}}, {{0, 0, 5}, {0, 0, 1}}}};
  std::array<beltrace::Hit, 2> hits{};
  scene.cast_into(rays, hits, 1, [](double) { return true; });
  std::printf("hit %d at %.2f, miss %d at %f\n", hits[0].object, hits[0].distance, hits[1].object,
              hits[1].distance);

  const auto [forward, inverse] = scene.deformation("ball", 1, true);
  const beltrace::Xyz moved = forward({0.5, 0.5, 0.5});
  print("forward", moved);
  print("inverse", inverse(moved));

  // By position, so that a member that moves is noticed.
  const beltrace::Still still = scene.still(1, {8, 6, 2, 1, false, {}, {}, false, {"depth"}});
  still.save("still.png");
  std::printf("last channel %s, %.3s\n", still.image.channels.back().c_str(),
              reinterpret_cast<const char*>(&still.encode("png").at(1)));
}

void run_commands(const char* path) {
  beltrace::Scene scene = beltrace::Scene::load(path);
  const std::vector<int> frames = beltrace::frames_in("1-2");
  const beltrace::OnProgress go_on = [](double) { return true; };
  scene.check(frames, go_on);
  std::printf("inspection %.10s\n", scene.inspect(2).c_str());
  std::printf("%zu missing\n", scene.verify("f/#.png", frames).size());
  std::printf("wrote %s\n", scene.render_files("f/#.png", frames, {}, true).back().filename().c_str());
  std::printf("%zu missing\n", scene.verify("f/#.png", frames, {}).size());
  beltrace::encode_video("f/#.png", "film.mp4", frames, 6, go_on);
  scene.sheet("sheet.png", frames, {2, 100, 50, 2, 7, false, {"$a$"}, false, "render.seed=1,2", true, true}, {});
  scene.export_meshes("mesh#.ply", frames, 0.02, go_on);
  for (const char* made : {"still.png", "film.mp4", "sheet.png", "mesh2.ply"})
    std::printf("%s %d\n", made, static_cast<int>(std::filesystem::file_size(made) > 0));

  const beltrace::ViewServer viewer(path, 0);
  std::printf("viewer %.16s\n", viewer.address().c_str());
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  try {
    do_mathematics();
    make_and_change();
    run_commands(argv[1]);
  } catch (const std::exception& error) {
    std::printf("%s\n", error.what());
    return 1;
  }
}
