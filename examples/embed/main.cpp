#include <beltrace/scene.h>

#include <iostream>

int main(int count, char** words) try {
  beltrace::Scene scene = beltrace::Scene::load(count > 1 ? words[1] : "first.yaml");
  scene.set("objects.belt.deform.0.t", "0.4");

  const auto progress = [](double share) {
    std::cerr << '\r' << static_cast<int>(100 * share) << '%';
    return true;  // Or false, and render() throws beltrace::Cancelled.
  };
  const beltrace::Image image = scene.render(1, {.width = 320, .height = 240, .progress = progress});
  std::cout << "\nred in the middle: " << image.at(160, 120)[0] << '\n';
  scene.save(image, "embedded.png");

  const std::vector<beltrace::Ray> rays{{{0, 5, 0}, {0, -1, 0}}};
  if (const auto hit = scene.cast(rays).front()) std::cout << "hit at " << hit->distance << '\n';
} catch (const beltrace::Error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
