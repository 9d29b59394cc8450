// A user's program, written against the first release's headers. It uses all that they declare.
#include <beltrace/error.h>
#include <beltrace/image.h>
#include <beltrace/scene.h>
#include <beltrace/version.h>

#include <cstdio>
#include <cstring>

namespace {

template <class Expected, class Action>
const char* outcome(const Action& action) {
  try {
    action();
  } catch (const Expected&) {
    return "thrown";
  }
  return "not thrown";
}

void render(beltrace::Scene& scene) {
  // By position, so that a member that moves is noticed.
  const beltrace::RenderOptions options{
      20, 10, 4, 1, false, beltrace::Window{8, 3, 4, 4}, [](double) { return true; }};
  beltrace::Image image = scene.render(2, options);
  const beltrace::Image& fixed = image;
  const auto [x, y, width, height] = image.window;
  std::printf("image %dx%d, window %d,%d,%d,%d\n", image.full_width, image.full_height, x, y, width, height);
  std::printf("%zu pixels, %zu floats, same window %d\n", image.window.area(), image.pixels.size(),
              static_cast<int>(image.window == options.crop));
  for (const std::string& channel : image.channels) std::printf("channel %s\n", channel.c_str());
  std::printf("red %.2f, alpha %.2f\n", image.at(10, 5)[0], fixed.at(10, 5)[3]);
  scene.save(image, "saved.exr");
  std::printf("saved %d\n", static_cast<int>(std::filesystem::exists("saved.exr")));
  std::printf("default width %d, draft width %d\n", scene.render().full_width,
              scene.render(1, {.draft = true}).full_width);
}

void cast(beltrace::Scene& scene) {
  const std::vector<beltrace::Ray> rays{{{0, 5, 0}, {0, -2, 0}}, {.origin = {9, 9, 9}, .direction = {1, 0, 0}}};
  const std::vector<std::optional<beltrace::Hit>> hits = scene.cast(rays, 2);
  const auto [distance, position, normal, object] = hits[0].value_or(beltrace::Hit{});
  std::printf("hit at %.2f, y %.2f, normal y %.2f, object %d\n", distance, position[1], normal[1], object);
  std::printf("second hits %d, of %zu\n", static_cast<int>(hits[1].has_value()), scene.cast(rays).size());
}

}  // namespace

int main(int /*count*/, char** words) try {
  beltrace::Scene loaded = beltrace::Scene::load(words[1]);
  std::printf("%d frames at %g, %zu warnings\n", loaded.frame_count(), loaded.fps(), loaded.take_warnings().size());

  const std::string text = "{image: {size: [8, 6], passes: depth}, objects: [{type: sphere, name: ball}]}";
  loaded = beltrace::Scene::parse(text, "folder/named.yaml");
  beltrace::Scene scene(std::move(loaded));
  scene.set("objects.ball.radius", "0.5");
  scene.set("objects.0.material", "{type: emissive, strength: 2}");
  render(scene);
  cast(scene);

  std::printf("mistake %s\n",
              outcome<beltrace::InputError>([] { beltrace::Scene::parse("objects: [{type: 0}]"); }));
  std::printf("cancel %s\n",
              outcome<beltrace::Cancelled>([&] { scene.render(1, {.progress = [](double) { return false; }}); }));
  std::printf("failure %s\n", outcome<std::runtime_error>([] { throw beltrace::Error("mine"); }));
  std::printf("version given %d\n", static_cast<int>(std::strlen(beltrace::version()) >= 5));
} catch (const beltrace::Error& error) {
  std::printf("%s\n", error.what());
  return 1;
}
