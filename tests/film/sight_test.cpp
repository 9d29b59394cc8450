// Sightlines against the rays that they speak for, traced with no help from them.
#include "film/tile_sums.h"

#include "film/filter.h"
#include "scene/frame.h"
#include "support.h"

namespace beltrace {
namespace {

struct Survey {
  int hits = 0;
  int lost = 0;        ///< Hits that their pixel's spans leave out.
  double empty = 0;    ///< The share of the pixels that are proved to meet nothing,
  double covered = 0;  ///< and of those in which a ray has hit something.
};

/// Half of the rays are at the rims of the filter and the lens.
void aim_through(const Camera& camera, const RenderSettings& settings, int x, int y, Random& random, Rays& rays) {
  rays.size = 0;
  for (int i = 0; i < 24; ++i) {
    Vec2<double> u{random.between(0, 1), random.between(0, 1)};
    Vec2<double> lens{random.between(0, 1), random.between(0, 1)};
    if (i % 2 == 0) (i % 4 == 0 ? u.x : u.y) = static_cast<double>(random.below(2));
    if (i % 2 == 0) lens.x = 1;
    const Vec2<double> offset = filter_offset(settings.filter, u);
    const auto ray = camera.defocus(camera.ray(settings.to_film(x + 0.5 + offset.x, y + 0.5 + offset.y)), lens);
    rays.add(ray.origin, ray.direction);
  }
}

Survey survey(const std::string& yaml, Simd simd) {
  Timeline timeline("image: {size: [96, 80]}\n" + yaml, "s.yaml");
  const Frame frame = build_frame(timeline, 1, {}, simd);
  const auto& [settings, scene, during_shutter, weight] = frame.shots.front();
  const Sightlines sightlines = sightlines_of(scene, settings, {0, 0, 96, 80}, 64);
  Survey result;
  Random random(1);
  Rays rays;
  for (int pixel = 0; pixel < 96 * 80; ++pixel) {
    aim_through(scene.camera, settings, pixel % 96, pixel / 96, random, rays);
    scene.world->intersect(rays);
    const int before = result.hits;
    for (size_t i = 0; i < rays.size; ++i) {
      if (rays.target[i] == no_hit) continue;
      ++result.hits;
      const Spans* spans = sightlines.find(rays.target[i]);
      const bool held = spans != nullptr
                            ? spans->from[pixel] <= rays.distance[i] && rays.distance[i] <= spans->to[pixel]
                            : sightlines.meets_more[pixel] != 0;
      result.lost += held ? 0 : 1;
    }
    result.covered += result.hits > before ? 1.0 / (96 * 80) : 0;
    result.empty += sightlines.meets_anything(pixel) ? 0 : 1.0 / (96 * 80);
  }
  return result;
}

TEST(Sightlines, HoldEveryHitOfEveryCameraAndKindOfBody) {
  const std::string eye = "camera: {position: [2.2, 1.5, 2.6], look_at: [0, 0, 0], fov: 35";
  for (const char* object :
       {"type: belts, width: 0.02, thickness: 0.002, deform: {type: unfurl, t: 0.3, profile: smooth}",
        "type: belts, count: 40, width: 0.01, deform: {type: spin, angle: 100}, scale: [1, 0.2, 1.5]",
        "type: belt, thickness: 0.003, deform: {type: twist, rate: 900}",
        "type: box, size: [0.1, 0.02, 2], deform: [{type: twist, rate: 300}, {type: unfurl, t: 0.6}]",
        "type: formula, f: sin(9*x) + sin(9*y) + sin(9*z) - 2.7, radius: 1",
        "type: formula, f: y - tan(4*x)*sqrt(z), radius: 1, thickness: 0.01",
        "type: difference, of: [{type: sphere, radius: 9}, {type: sphere, radius: 4.2}]", "type: sphere, radius: 9",
        "type: floor, height: 1.4", "type: julia",
        "type: tube, path: {type: torus_knot, p: 2, q: 3}, radius: 0.02, scale: 0.4"}) {
    for (const char* camera : {"", ", aperture: 0.3, focus: 2.5", ", projection: orthographic, aperture: 0.1"}) {
      const Survey seen = survey(eye + camera + "}\nobjects: [{" + object + "}]", choose_simd());
      EXPECT_EQ(seen.lost, 0) << object << camera;
      if (*camera == '\0') {
        EXPECT_GT(seen.hits, 100) << object;
      }
    }
  }
}

TEST(Sightlines, RuleOutMostOfWhatIsEmptyOnEachTarget) {
  for (const Simd simd : supported_simd()) {
    const Survey seen = survey(
        "camera: {position: [0, 0, 3000], look_at: [0, 0, 0], fov: 0.045}\n"
        "objects: [{type: torus, major: 1, minor: 0.001, rotate: {axis: x, angle: 50}}]",
        simd);
    EXPECT_EQ(seen.lost, 0);
    EXPECT_GT(seen.covered, 0.005);
    EXPECT_GT(seen.empty, 0.75);
  }
}

// Its coverage sums to its area in pixels, whatever the lens and the shutter spread it over.
TEST(Sightlines, LoseNothingOfAThreadUnderALensOrAShutter) {
  for (const char* more : {"", ", aperture: 0.4, focus: 3", ", shutter: 360"}) {
    const Image image = render(
        std::string("image: {size: [40, 40], filter: box, background: transparent}\nrender: {samples: 4096}\n"
                    "camera: {projection: orthographic, height: 2, position: [0, 0, 4], look_at: [0, 0, 0]") +
        more +
        "}\nobjects: [{type: cylinder, radius: 0.002, height: 1, rotate: {axis: x, angle: 90}, translate: [9*time, "
        "0, 0]}]");
    double area = 0;
    for (size_t i = 3; i < image.pixels.size(); i += 4) area += image.pixels[i];
    EXPECT_NEAR(area, 0.004 * 400, 0.07) << more;
  }
}

}  // namespace
}  // namespace beltrace
