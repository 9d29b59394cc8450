#include "scene/types/sections.h"

namespace beltrace {
namespace {

using BuildLight = Light(ShotReader&, const Properties&, const Camera&);

Light build_sun(ShotReader& /*reader*/, const Properties& props, const Camera& camera) {
  const Vec from = props.direction("from");
  // Level with the ground, so that looking down on a scene does not tip its lights over.
  const Vec ahead = camera.axes.z * Vec{1, 0, 1};
  const Basis<double> heading = length(ahead) > 0.2 ? upright_basis(ahead) : camera.axes;
  return Sun{props.is("relative_to", "camera") ? heading.to_world(from) : from,
             props.color("color") * props.number("irradiance"), 2 * square(std::sin(props.angle("angle") / 4))};
}

Light build_sky(ShotReader& r, const Properties& props, const Camera& /*camera*/) {
  const double strength = props.number("strength");
  const auto part = [&](std::string_view key) { return props.color(props.has(key) ? key : "color") * strength; };
  if (!props.has("file")) return Sky{part("zenith"), part("horizon"), part("ground")};
  for (const std::string_view key : {"zenith", "horizon", "ground"}) props.exclusive({"file", key});
  return Environment{r.assets().panorama(r, props["file"]), part("color"),
                     Transform::rotation(Quaternion::turn(props.angle("angle"), y_axis))};
}

Light build_rect(ShotReader& /*reader*/, const Properties& props, const Camera& /*camera*/) {
  const Vec position = props.vector("position");
  const Vec facing = props.vector("look_at") - position;
  if (length(facing) == 0) props.error("position", "the light looks at itself; move it, or change its look_at");
  return RectLight{position, upright_basis(facing), props.pair("size"),
                   props.color("color") * props.number("radiance")};
}

const std::vector<Type<BuildLight>>& light_types() {
  static const std::vector<Type<BuildLight>> types{
      {{"sun",
        "A distant disc.",
        {{"from", "direction", "[1, 2, 1.5]", "The direction towards it."},
         {"irradiance", "number", "3.14159", "On a surface that faces it. π makes a white one white.",
          not_negative},
         {"angle", "number", "0.53", "Its angular diameter. 0 gives hard shadows.", between(0, 180)},
         {"relative_to", "world|camera", "world", "With `camera`, x is to the camera's right and z towards it."}}},
       build_sun},
      {{"sky",
        "Light from all round: uniform, a gradient, or a picture.",
        {{"zenith", "color", "", "Straight up, in place of `color`."},
         {"horizon", "color", "", "At the horizon, in place of `color`."},
         {"ground", "color", "", "Straight down, in place of `color`."},
         {"file", "file", "",
          "A latitude-longitude picture, such as an HDR or EXR file. Its middle is towards -z."},
         {"angle", "number", "0", "Turns the picture about y."},
         {"strength", "number", "1", "Multiplies the radiance.", not_negative}}},
       build_sky},
      {{"point",
        "A point.",
        {{"position", "vector", required, "Where it is."},
         {"intensity", "number", "10", "The irradiance at distance 1.", not_negative}}},
       [](ShotReader&, const Properties& props, const Camera&) -> Light {
         return PointLight{props.vector("position"), props.color("color") * props.number("intensity")};
       }},
      {{"rect",
        "A rectangle that shines from one face. The camera does not see it.",
        {{"position", "vector", required, "Its centre."},
         {"look_at", "vector", "[0, 0, 0]", "The point that it faces."},
         {"size", "pair", "[1, 1]", "Width and height.", positive},
         {"radiance", "number", "10", "Of its face.", not_negative}}},
       build_rect},
  };
  return types;
}

/// They use only distant lights, so they suit a scene of any size.
const Value& presets() {
  static const ValuePtr all = built_in(R"(
studio:
  - {type: sun, relative_to: camera, from: [-0.75, 1.25, 0.8], irradiance: 2.05, angle: 24, color: [1, 0.96, 0.9]}
  - {type: sun, relative_to: camera, from: [0.9, 0.7, -0.9], irradiance: 0.8, angle: 30, color: [0.88, 0.94, 1]}
  - {type: sky, zenith: [0.48, 0.51, 0.56], horizon: [0.42, 0.42, 0.43], ground: [0.24, 0.23, 0.22]}
figure:
  - {type: sun, relative_to: camera, from: [-0.55, 1, 0.9], irradiance: 1.45, angle: 50}
  - {type: sky, zenith: [0.8, 0.8, 0.8], horizon: [0.66, 0.66, 0.66], ground: [0.46, 0.46, 0.46]}
daylight:
  - {type: sun, from: [-1, 1.6, 1], irradiance: 2.9, angle: 1.5, color: [1, 0.95, 0.86]}
  - {type: sky, zenith: [0.2, 0.34, 0.66], horizon: [0.6, 0.68, 0.78], ground: [0.22, 0.2, 0.18]}
night:
  - {type: sun, relative_to: camera, from: [-0.7, 1, 0.9], irradiance: 2.9, angle: 18, color: [1, 0.94, 0.86]}
  - {type: sun, relative_to: camera, from: [1, 0.45, -0.7], irradiance: 2.2, angle: 22, color: [0.62, 0.78, 1]}
  - {type: sky, zenith: [0.26, 0.29, 0.38], horizon: [0.24, 0.25, 0.3], ground: [0.16, 0.14, 0.14]}
)");
  return *all;
}

}  // namespace

const Family& light_family() {
  static const Family family =
      family_of({"light",
                 "An item of `lights`. Emissive objects give light too.",
                 {{"name", "text", "", "For `--set`."}, {"color", "color", "white", "Multiplies the light."}}},
                light_types());
  return family;
}

std::vector<std::string> light_presets() { return presets().keys(); }

std::vector<Light> read_lights(ShotReader& reader, const Value& value, const Camera& camera) {
  std::vector<Light> lights;
  for (const Value* item : value.as_list()) {
    if (!item->is_scalar()) {
      const Properties props(reader, *item, light_family());
      if (const auto kind = props.member(); kind && props.is_complete())
        lights.push_back(light_types()[*kind].build(reader, props, camera));
    } else if (const Value* preset = presets().find(fold(item->text))) {
      const std::vector<Light> more = read_lights(reader, *preset, camera);
      lights.insert(lights.end(), more.begin(), more.end());
    } else {
      reader.problems.error(item->where,
                            "unknown preset " + quote(item->text) + "; " + suggest(item->text, light_presets()));
    }
  }
  return lights;
}

}  // namespace beltrace
