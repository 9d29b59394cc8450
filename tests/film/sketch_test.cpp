#include "batch/job.h"
#include "support.h"

namespace beltrace {
namespace {

Image sketch(const std::string& yaml) {
  Job job(Timeline(yaml, "scene.yaml"), {});
  Frame frame = job.build(1);
  frame.shots[0].settings.sketch = true;
  Film film = job.blank_film(frame);
  job.expose(frame, film, {});
  return film.image;
}

TEST(Sketch, HasLambertsShadeAndNoNoise) {
  const Image image = sketch(R"(
image: {size: [16, 16]}
render: {samples: 1}
camera: {position: [0, 0, 3], look_at: [0, 0, 0]}
lights: [{type: sun, from: [0, 3, 4], irradiance: 2, angle: 0}, {type: sky, color: [0.25, 0.25, 0.25]}]
objects:
  - {type: box, size: [9, 9, 1], material: {type: diffuse, color: [0.5, 0.5, 0.5]}}
  - {type: sphere, radius: 1.5, material: {type: diffuse, color: black, opacity: 0.2}})");
  for (int i = 0; i < 256; ++i)
    ASSERT_TRUE(near(color_at(image, i % 16, i / 16), splat((1 - 0.2) * 0.5 * (2 * 0.8 / pi + 0.25)), 1e-5));
}

}  // namespace
}  // namespace beltrace
