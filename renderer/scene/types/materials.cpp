#include "scene/types/materials.h"

#include "document/document.h"
#include "image/color.h"

namespace beltrace {
namespace {

using BuildTexture = Texture(Reading&, const Fields&);
using BuildMaterial = Material(const Fields&);

const std::vector<Type<BuildTexture>>& texture_types() {
  static const std::vector<Type<BuildTexture>> types{
      {{"stripes",
        "Bands of colour.",
        {{"colors", "color[]", "[white, black]", "They repeat in this order."},
         {"axis", "direction", "z", "The direction across the bands. With `coordinates: uv`, x is u and y is v."},
         {"width", "number", "0.1", "Of one band.", positive}}},
       [](Reading&, const Fields& f) {
         return Texture{Stripes{f.colors("colors", 2), f.direction("axis") / f.number("width")}};
       }},
      {{"checker",
        "Alternating cells.",
        {{"colors", "color[]", "[white, black]", "The two colours."},
         {"size", "scale", "0.25", "Of one cell.", positive}}},
       [](Reading&, const Fields& f) {
         const std::vector<Color> colors = f.colors("colors", 2);
         if (colors.size() > 2) f.error("colors", "a checker has two colours; remove the rest");
         const Vec size = f.number_or_vector("size");
         return Texture{Checker{colors[0], colors[1], {1 / size.x, 1 / size.y, 1 / size.z}}};
       }},
      {{"gradient",
        "A blend along a line.",
        {{"colors", "color[]", "[black, white]", "Evenly spaced."},
         {"from", "vector", "[0, -1, 0]", "Where the first colour is."},
         {"to", "vector", "[0, 1, 0]", "Where the last is."}}},
       [](Reading&, const Fields& f) {
         if (f.vector("from") == f.vector("to")) f.error("to", "the gradient's ends are the same point; move one");
         return Texture{Gradient{f.colors("colors", 2), f.vector("from"), f.vector("to")}};
       }},
      {{"image",
        "A picture, always laid on by UV. Files of whole numbers are decoded as sRGB, and files of floats are "
        "linear.",
        {{"file", "file", required, "Any format that OpenImageIO reads."},
         {"repeat", "pair", "[1, 1]", "Copies along u and v."}}},
       [](Reading& r, const Fields& f) {
         return Texture{Picture{r.assets.bitmap(path_of(f["file"]), f["file"].where, r.problems), f.pair("repeat")},
                        true};
       }},
  };
  return types;
}

const std::vector<Type<BuildMaterial>>& material_types() {
  const auto roughness = [](std::string_view fallback) {
    return Key{"roughness", "number", fallback, "0 is a mirror finish.", unit_range};
  };
  const auto ior = [] { return Key{"ior", "number", "1.5", "The index of refraction.", {1.01, 5}}; };
  static const std::vector<Type<BuildMaterial>> types{
      {{"diffuse", "Matte.", {}}, [](const Fields&) { return Material{Diffuse{}}; }},
      {{"plastic", "A clear coat on a colour.", {roughness("0.3"), ior()}},
       [](const Fields& f) {
         return Material{.kind = Plastic{}, .roughness = f.number("roughness"), .ior = f.number("ior")};
       }},
      {{"metal", "A conductor. Its colour is its reflectance head on.", {roughness("0.25")}},
       [](const Fields& f) { return Material{.kind = Metal{}, .roughness = f.number("roughness")}; }},
      {{"glass",
        "A dielectric, white unless it has a colour. To see solids inside it, make them separate objects, or use a "
        "`group`.",
        {roughness("0"),
         ior(),
         {"thin", "flag", "false",
          "A pane with no thickness. It bends no light and casts a pale shadow, which suits an outer sphere."}}},
       [](const Fields& f) {
         return Material{.kind = Glass{},
                         .color = splat(1.0),
                         .roughness = f.number("roughness"),
                         .ior = f.number("ior"),
                         .thin = f.flag("thin")};
       }},
      {{"emissive",
        "Gives light, white unless it has a colour.",
        {{"strength", "number", "1", "Its radiance is this times its colour.", not_negative}}},
       [](const Fields& f) {
         return Material{.kind = Emissive{}, .color = splat(1.0), .emission = f.number("strength")};
       }},
      {{"shadow_catcher", "Shows the background, darkened by shadows. To all but the camera it is diffuse.", {}},
       [](const Fields&) { return Material{.kind = Diffuse{}, .catcher = true}; }},
  };
  return types;
}

Material build_material(Reading& reading, const Value& value) {
  const Fields fields(reading, value, material_family());
  const auto member = fields.member();
  if (!member) return {};
  Material material = material_types()[*member].build(fields);
  material.opacity = fields.number("opacity");
  if (fields["color"].find("type") != nullptr) {
    const Fields pattern(reading, fields["color"], texture_family());
    if (const auto kind = pattern.member(); kind && pattern.is_complete()) {
      material.texture = texture_types()[*kind].build(reading, pattern);
      material.texture->by_uv = pattern.is("coordinates", "uv") || material.texture->by_uv;
    }
  } else if (fields.has("color")) {
    material.color = fields.color("color");
    if (largest(material.color) > 1 && !std::holds_alternative<Emissive>(material.kind)) {
      fields.error("color",
                   R"(a surface cannot reflect more than it gets; give linear values from 0 to 1, or "#rrggbb")");
    }
  }
  return material;
}

}  // namespace

const Family& texture_family() {
  static const Family family = family_of({"texture",
                                          "Stands for a material's colour. It sticks to the undeformed body.",
                                          {{"coordinates", "object|uv", "object",
                                            "`object` is the shape's own space. On a belt, ribbon or tube, u runs "
                                            "along it and v across, from 0 to 1."}}},
                                         texture_types());
  return family;
}

const Family& material_family() {
  static const Family family =
      family_of({"material",
                 "Wherever a material is wanted, a name from `materials` or a plain colour will do too.",
                 {{"color", "paint", "", "A colour or a texture. Light grey if left out."},
                  {"opacity", "number", "1", "The share of rays that do not pass straight through.", unit_range}}},
                material_types());
  return family;
}

uint32_t add_material(Reading& reading, Material material) {
  reading.materials.push_back(std::move(material));
  return static_cast<uint32_t>(reading.materials.size() - 1);
}

uint32_t add_color(Reading& reading, const Color& color) {
  // Shading loops over the distinct materials among its hits, so equal ones are shared.
  const Material::Kind kind = reading.matte ? Material::Kind(Diffuse{}) : Plastic{};
  const auto [entry, added] = reading.material_of_color.try_emplace({color.x, color.y, color.z});
  if (added)
    entry->second = add_material(reading, {.kind = kind, .color = min(color, splat(1.0)), .roughness = 0.32});
  return entry->second;
}

uint32_t read_material(Reading& reading, const Value& value) {
  const Value* named = value.is_scalar() ? reading.named("materials", value.text) : nullptr;
  const Value& definition = named != nullptr ? *named : value;
  if (const auto known = reading.material_of.find(&definition); known != reading.material_of.end())
    return known->second;
  if (named == nullptr && value.is_scalar() && !parse_color(value.text)) {
    const Value* all = reading.shot.find("materials");
    reading.problems.error(value.where, "unknown material " + quote(value.text) + "; " +
                                            (all != nullptr ? suggest(value.text, all->keys())
                                                            : "define it under materials, or give a colour"));
  }
  if (!definition.is_map() || definition.find("keys") != nullptr)
    return add_color(reading, reading.color(definition));
  return reading.material_of[&definition] = add_material(reading, build_material(reading, definition));
}

Color palette_color(size_t index) {
  // Okabe and Ito's colours, ordered so that neighbours differ most in lightness.
  constexpr std::array<const char*, 7> colors{"#0072b2", "#e69f00", "#009e73", "#d55e00",
                                              "#56b4e9", "#cc79a7", "#f0e442"};
  return parse_color(colors[index % colors.size()]).value_or(Color());
}

Color back_color(const Color& front) { return mix(front, splat(0.9), 0.55); }

Paint paint_of(const Reading& reading, uint32_t front, uint32_t back) {
  Paint paint{front, back};
  for (const uint32_t index : {front, back}) {
    const Material& material = reading.materials[index];
    paint.clear = paint.clear || material.is_veil() || std::holds_alternative<Glass>(material.kind);
    paint.glows = paint.glows || material.emission > 0;
    paint.textured = paint.textured || material.texture;
  }
  return paint;
}

Paint inherited_paint(Reading& reading, bool two_tone) {
  const auto [front, back] = reading.inherited;
  const Color own = palette_color(reading.object_index);
  const uint32_t face = front ? *front : add_color(reading, own);
  if (!two_tone) return paint_of(reading, face, face);
  return paint_of(reading, face, back ? *back : front ? *front : add_color(reading, back_color(own)));
}

}  // namespace beltrace
