#include <fmt/format.h>

#include "image/encode.h"
#include "support.h"

namespace beltrace {
namespace {

using Transport = InScratch;

constexpr const char* belts =
    "{type: union, deform: {type: unfurl, t: 0.3}, material: m, of: [{type: belts, to: 0.99}, {type: box, size: "
    "0.28}]}";

/// The irradiance at the origin, on a white floor that is seen from just above.
double irradiance(const std::string& lights, const std::string& objects = "",
                  const std::string& integrator = "path") {
  return pi * mean_color(render(fmt::format(R"(
image: {{size: [8, 8]}}
render: {{samples: 2048, integrator: {}, bounces: 0}}
camera: {{position: [0, 0.01, 0], look_at: [0, 0, 0], fov: 1}}
lights: [{}]
objects: [{{type: plane, material: {{type: diffuse, color: white}}}}, {}])",
                                            integrator, lights, objects)))
                  .y;
}

TEST_F(Transport, WhiteFurnaceGivesOne) {
  for (const std::string material :
       {"diffuse", "glass", "diffuse, opacity: 0.5", "glass, thin: true", "metal, roughness: 0.4",
        "metal, roughness: 1", "glass, roughness: 0.3", "glass, roughness: 0.9", "plastic", "plastic, roughness: 0",
        "plastic, roughness: 1, ior: 2.5"}) {
    const Image image = render(fmt::format(R"(
image: {{size: [48, 48], background: sky}}
render: {{samples: 64, bounces: 200}}
camera: {{position: [2, 1.5, 2.5], fov: 16}}
lights: [{{type: sky}}]
materials: {{m: {{type: {}, color: white}}}}
objects: [{}])",
                                           material, belts));
    EXPECT_TRUE(near(mean_color(image), splat(1.0), 0.005)) << material;
  }
}

TEST_F(Transport, EachLightGivesItsClosedFormIrradiance) {
  const double corner = std::atan(1 / std::sqrt(5)) / std::sqrt(5);  // Of a 1 by 1 rectangle at height 2.
  for (const std::string integrator : {"path", "direct"}) {
    const auto expect = [&](const std::string& lights, const std::string& objects, double expected) {
      EXPECT_NEAR(irradiance(lights, objects, integrator) / expected, 1, 0.004) << lights << objects;
    };
    expect("{type: sun, from: [0, 3, 4], irradiance: 2, angle: 0}", "", 1.2);
    expect("{type: sun, from: [0, 3, 4], irradiance: 2}", "", 1.2);
    expect("{type: sun, from: [0, 3, 4], irradiance: 2, angle: 50}", "", 1.2);
    expect("{type: point, position: [0, 3, 4], intensity: 50}", "", 1.2);
    expect("{type: rect, position: [0, 2, 0], size: [2, 2], radiance: 3}", "", 3 * 4 * corner);
    expect("{type: sky, color: [2, 2, 2]}", "", 2 * pi);
    expect("{type: sky, zenith: white, horizon: black}", "", 2 * pi / 3);
    expect("", "{type: sphere, radius: 0.5, translate: [0, 3, 4], material: {type: emissive, strength: 100}}",
           pi * 0.6);
    expect("", "{type: box, size: [2, 0.001, 2], translate: [0, 2, 0], material: {type: emissive, strength: 3}}",
           3 * 4 * corner);
    expect("",
           "{type: sphere, radius: 0.5, translate: [0, 3, 4], material: {type: emissive, strength: 100, opacity: "
           "0.5}}",
           pi * 0.6 * (0.5 + 0.25));
    expect("{type: sun, from: y, irradiance: 2, angle: 0}",
           "{type: sphere, translate: [0, 2, 0], material: {type: diffuse, opacity: 0.3}}", 2 * 0.49);
  }
}

TEST_F(Transport, ALampCastsItsShadowOnTheFloor) {
  // The ball hides all of the lamp from x = -2.9, and none of it from x = 3.
  const Image image = render(R"(
image: {size: [80, 80], background: transparent}
lights: []
camera: {position: [0, 9, 0], look_at: [0, 0, 0], up: -z, projection: orthographic, height: 8}
objects:
  - {type: sphere, translate: [0, 2.5, 0], material: {type: diffuse, color: black}}
  - {type: floor, height: 0}
  - {type: sphere, radius: 0.5, translate: [20, 20, 0], material: {type: emissive, strength: 5000}})");
  EXPECT_GT(image.at(11, 40)[3], 0.95);
  EXPECT_LT(image.at(70, 40)[3], 0.01);
}

TEST_F(Transport, PanoramaGivesTheSumOverItsTexels) {
  Image sky{128, 64, {0, 0, 128, 64}, {"R", "G", "B", "A"}, std::vector<float>(size_t{128} * 64 * 4, 0.1F)};
  std::fill_n(sky.at(40, 12), 3, 5000.0F);
  write_image("sky.exr", sky, {});
  const double polar = pi * 12.5 / 64;
  const double expected = 0.1 * pi + 4999.9 * std::cos(polar) * std::sin(polar) * square(pi / 64);
  EXPECT_NEAR(irradiance("{type: sky, file: sky.exr, angle: 70}") / expected, 1, 0.005);
}

TEST_F(Transport, BouncesSumTheGeometricSeriesInsideASphere) {
  for (const int bounces : {0, 1, 40}) {
    const Image image = render(fmt::format(R"(
image: {{size: [8, 8]}}
render: {{samples: 1024, bounces: {}}}
camera: {{position: [0, 0, 0.5], look_at: [0, 0, 0]}}
lights: [{{type: point, position: [0, 0, 0], intensity: pi}}]
objects: [{{type: sphere, material: {{type: diffuse, color: [0.5, 0.5, 0.5]}}}}])",
                                           bounces));
    EXPECT_NEAR(mean_color(image).y, 1 - std::pow(0.5, bounces + 1), 0.004);
  }
}

TEST_F(Transport, GlassSlabPassesWhatFresnelSays) {
  const Image image = render(R"(
image: {size: [8, 8], background: black}
render: {samples: 1024}
camera: {position: [0, 5, 0], look_at: [0, 0, 0], fov: 0.01}
lights: []
objects:
  - {type: box, size: [2, 0.1, 2], material: {type: glass}, deform: {type: twist, rate: 60}}
  - {type: sphere, radius: 0.5, translate: [0, -2, 0], material: {type: emissive}})");
  EXPECT_NEAR(mean_color(image).y, 0.96 / 1.04, 0.003);
}

TEST_F(Transport, MeshAndImplicitSpheresLookAlikeAndShadowEachOther) {
  write_file("ball.obj", sphere_obj(96));
  const auto picture = [](const std::string& big, const std::string& small, const std::string& material) {
    return render(fmt::format(R"(
image: {{size: [48, 48]}}
render: {{samples: 128, clamp: 4}}
camera: {{position: [1, 2, 6], look_at: [0, 0, 0]}}
objects:
  - {{{}, material: {{type: {}}}, scale: [1, 0.8, 1], deform: {{type: bend, rate: 20}}}}
  - {{{}, scale: 0.35, translate: [-0.4, 1.1, 0.9]}}
  - {{type: plane, offset: -1}})",
                              big, material, small));
  };
  const std::string mesh = "type: mesh, file: ball.obj";
  const std::string implicit = "type: sphere";
  for (const std::string material : {"plastic", "glass"}) {
    const Image reference = picture(implicit, implicit, material);
    EXPECT_LT(difference(picture(mesh, implicit, material), reference).second, 0.002) << material;
    EXPECT_LT(difference(picture(implicit, mesh, material), reference).second, 0.002) << material;
  }
}

TEST_F(Transport, ThinBeltsHaveNoAcneAndLeakNoLight) {
  for (const double scale : {0.001, 1.0, 1000.0}) {
    for (const double inner : {0.25, 0.95}) {
      // With the sun straight behind the eye, every point that is seen is lit by its cosine.
      const Image lit = render(fmt::format(R"(
image: {{size: [96, 96], background: black, passes: normal}}
render: {{samples: 1, integrator: direct}}
camera: {{from: [1, 2, 3], projection: orthographic}}
lights: [{{type: sun, from: [1, 2, 3], angle: 0, irradiance: pi}}]
objects: [{{type: belts, thickness: 0.001, scale: {}, material: {{type: diffuse, color: white}},
           deform: {{type: unfurl, t: 0.3, inner_radius: {}}}}}])",
                                           scale, inner));
      int wrong = 0;
      for (int i = 0; i < 96 * 96; ++i) {
        const double cosine = dot(color_at(lit, i % 96, i / 96, 4), normalize(Vec{1, 2, 3}));
        wrong += abs(color_at(lit, i % 96, i / 96).y - cosine) > 0.05 ? 1 : 0;
      }
      EXPECT_GT(mean_color(lit).y, 0.03);
      EXPECT_LE(wrong, inner < 0.9 ? 2 : 9)
          << "of 9216, where a shadow ray meets an edge that the camera's ray grazed";
    }
    const Image dark = render(fmt::format(R"(
image: {{size: [48, 48]}}
camera: {{position: [0, 0, 0], look_at: [1, 1, 1], fov: 120}}
objects: [{{type: difference, scale: {}, deform: {{type: unfurl, t: 0.3}}, of: [{{type: box, size: 1}}, {{type: box, size: 0.996}}]}}])",
                                          scale));
    EXPECT_EQ(mean_color(dark).y, 0) << scale;
  }
}

TEST_F(Transport, GlassAbsorbsOnTheWayToWhatIsWithinIt) {
  const std::string glass =
      "{type: box, size: 4, material: {type: glass, ior: 1.01, attenuation_color: [0.5, 0.5, 0.5]}}";
  const auto seen = [&](const std::string& within, const std::string& lights) {
    return mean_color(render(fmt::format(R"(
image: {{size: [8, 8]}}
render: {{samples: 1024, bounces: 1}}
camera: {{position: [0, 0, 10], look_at: [0, 0, 0], projection: orthographic, height: 0.01}}
lights: [{}]
objects: [{}, {}])",
                                         lights, glass, within)))
               .y *
           square(1.01);
  };
  const std::string card = "{type: box, size: [1, 1, 0.002], material: {type: diffuse, color: white}}";
  EXPECT_NEAR(seen("{type: sphere, material: {type: emissive}}", ""), 0.5, 0.005);
  // A small light, √2 away and at 45°, is seen by way of a card that is 2 deep.
  const double reaching = std::pow(0.5, 2 + std::sqrt(2)) / (2 * std::sqrt(2) * pi);
  EXPECT_NEAR(seen(card, "{type: point, position: [1, 0, 1], intensity: 1}") / reaching, 1, 0.01);
  EXPECT_NEAR(
      seen(card +
               ", {type: sphere, radius: 0.01, translate: [1, 0, 1], material: {type: emissive, strength: 1e4/pi}}",
           "") /
          reaching,
      1, 0.02);
  EXPECT_THAT(errors_of("objects: {type: box, material: {type: glass, thin: true, attenuation_color: red}}"),
              HasSubstr("no depth"));
}

}  // namespace
}  // namespace beltrace
