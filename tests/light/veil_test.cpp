// An invisible surface, wherever it is, changes no picture; and a ray crosses each veil once.
#include <fmt/format.h>

#include "support.h"

namespace beltrace {
namespace {

struct Lighting {
  const char* lights;
  const char* lamps = "";
};

constexpr std::array lightings{
    Lighting{"{type: sun, from: [1, 3, 2], angle: 10}"},
    Lighting{"{type: point, position: [1, 3, 2], intensity: 30}"},
    Lighting{"{type: rect, position: [0, 3, 0], size: [4, 4], radiance: 2}"},
    Lighting{"{type: sky, zenith: white, horizon: gray}"},
    Lighting{"", "{type: sphere, radius: 0.5, translate: [1, 2, 1], material: {type: emissive, strength: 40}},"},
    Lighting{
        "", "{type: box, size: 1, translate: [1, 2, 1], material: {type: emissive, strength: 40, opacity: 0.5}},"}};

/// Round everything, round the lamp, across the view, on the ground, on the ball, and many in a row.
constexpr std::array places{"type: sphere, radius: 20",
                            "type: sphere, radius: 0.9, translate: [1, 2, 1]",
                            "type: box, size: [9, 9, 0.1], translate: [0, 0, 3], deform: {type: twist, rate: 20}",
                            "type: plane",
                            "type: sphere, radius: 0.6, translate: [0, 0.6, 0]",
                            "type: belts, count: 60, width: 0.1, scale: 4",
                            "type: formula, f: sin(9*z), radius: 5, thickness: 0.02"};

Image picture(const Lighting& lighting, const std::string& ground, const std::string& added, int samples) {
  return render(fmt::format(R"(
image: {{size: [16, 16], background: transparent}}
render: {{samples: {}}}
camera: {{position: [0, 3, 7], look_at: [0, 1, 0], fov: 35}}
lights: [{}]
objects: [{} {}, {{type: sphere, radius: 0.6, translate: [0, 0.6, 0]}}, {}])",
                            samples, lighting.lights, lighting.lamps, ground, added));
}

void expect_no_change(const std::string& opacity, int samples, double worst, double mean) {
  for (const Lighting& lighting : lightings) {
    for (const std::string ground : {"{type: plane}", "{type: floor, height: 0}"}) {
      const Image plain = picture(lighting, ground, "", samples);
      EXPECT_GT(mean_color(plain).y, 0.002) << lighting.lights << lighting.lamps;
      for (const char* place : places) {
        const std::string veil = fmt::format("{{{}, material: {{type: diffuse, opacity: {}}}}}", place, opacity);
        const auto change = difference(picture(lighting, ground, veil, samples), plain);
        EXPECT_LE(change.first, worst) << lighting.lights << lighting.lamps << ground << veil;
        EXPECT_LE(change.second, mean) << lighting.lights << lighting.lamps << ground << veil;
      }
    }
  }
}

TEST(Veils, OfNoOpacityChangeNoPixel) { expect_no_change("0", 8, 0, 0); }

// These are really walked through.
TEST(Veils, OfNextToNoOpacityChangeNextToNothing) { expect_no_change("1e-9", 16, 1e-6, 1e-8); }

TEST(Veils, HideNoOutlineAndGetNoneIfInvisible) {
  const auto outlined = [](const std::string& added) {
    return render(fmt::format(R"(
image: {{size: [48, 48], outline: {{}}}}
render: {{samples: 4}}
camera: {{position: [2, 3, 7], look_at: [0, 0, 0]}}
objects: [{{type: box}}, {{type: sphere, radius: 0.4, translate: [0.8, 0.5, 0.5]}}, {}])",
                              added));
  };
  for (const std::string veil : {"{type: sphere, radius: 1.5, material: {type: diffuse, opacity: 0}}",
                                 "{type: plane, offset: 2, material: {type: diffuse, opacity: 1e-9}}"})
    EXPECT_LT(difference(outlined(veil), outlined("")).first, 1e-3) << veil;
}

TEST(Veils, InOnePlaceAreBothCrossed) {
  constexpr const char* scene = R"(
image: {{size: [16, 16], background: sky}}
render: {{samples: 256}}
lights: [{{type: sky, color: [1, 1, 1]}}]
camera: {{position: [0.5, 0.3, 5], look_at: [0, 0, 0], fov: 5}}
materials: {{gauze: {{type: diffuse, color: black, opacity: 0.2}}}}
objects: [{{type: box, size: 2, material: gauze}}, {{{}, material: gauze, back: gauze}}]
)";
  for (const auto& [other, faces] : {std::pair{"type: box, size: 2", 4},
                                     {"type: formula, f: z^2 - 1, radius: 3", 4},
                                     {"type: surface, x: u, y: v, z: 1, u: [-1, 1], v: [-1, 1]", 3}})
    EXPECT_NEAR(mean_color(render(fmt::format(scene, other))).y, std::pow(0.8, faces), 0.002) << other;
}

// From so far, a float's step along the ray is a thousand times the margin by which it must clear each surface.
TEST(Veils, AreEachCrossedOnceHoweverFarTheCameraIs) {
  constexpr const char* scene = R"(
image: {{size: [16, 16], background: sky}}
render: {{samples: 256}}
lights: [{{type: sky, color: [1, 1, 1]}}]
camera: {{position: [0.6*{0}, 0, 0.8*{0}], look_at: [0, 0, 0], projection: orthographic, height: 0.7}}
materials: {{gauze: {{type: diffuse, color: black, opacity: 0.2}}}}
objects:
  - {{type: sphere, material: gauze}}
  - {{type: box, size: 1.1, rotate: {{axis: y, angle: 30}}, material: gauze}}
  - {{type: surface, x: u, y: v, z: 0, u: [-1, 1], v: [-1, 1], material: gauze, back: gauze}}
)";
  for (const double distance : {5.0, 1e3, 1e5})
    EXPECT_NEAR(mean_color(render(fmt::format(scene, distance))).y, std::pow(0.8, 5), 0.002) << distance;
}

}  // namespace
}  // namespace beltrace
