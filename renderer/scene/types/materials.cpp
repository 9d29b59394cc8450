#include "scene/types/materials.h"

#include "document/document.h"
#include "image/color.h"

namespace beltrace {
namespace {

using BuildTexture = Texture(ShotReader&, const Properties&);
using BuildMaterial = Material(const Properties&);

const std::vector<Type<BuildTexture>>& texture_types() {
  static const std::vector<Type<BuildTexture>> types{
      {{"stripes",
        "Bands of colour.",
        {{"colors", "color[]", "[white, black]", "They repeat in this order."},
         {"axis", "direction", "z", "The direction across the bands. With `coordinates: uv`, x is u and y is v."},
         {"width", "number", "0.1", "Of one band.", positive}}},
       [](ShotReader&, const Properties& props) {
         return Texture{Stripes{props.colors("colors", 2), props.direction("axis") / props.number("width")}};
       }},
      {{"checker",
        "Alternating cells.",
        {{"colors", "color[]", "[white, black]", "The two colours."},
         {"size", "scale", "0.25", "Of one cell.", positive}}},
       [](ShotReader&, const Properties& props) {
         const std::vector<Color> colors = props.colors("colors", 2);
         if (colors.size() > 2) props.error("colors", "a checker has two colours; remove the rest");
         const Vec size = props.number_or_vector("size");
         return Texture{Checker{colors[0], colors[1], {1 / size.x, 1 / size.y, 1 / size.z}}};
       }},
      {{"gradient",
        "A blend along a line.",
        {{"colors", "color[]", "[black, white]", "Evenly spaced."},
         {"from", "vector", "[0, -1, 0]", "Where the first colour is."},
         {"to", "vector", "[0, 1, 0]", "Where the last is."}}},
       [](ShotReader&, const Properties& props) {
         if (props.vector("from") == props.vector("to"))
           props.error("to", "the gradient's ends are the same point; move one");
         return Texture{Gradient{props.colors("colors", 2), props.vector("from"), props.vector("to")}};
       }},
      {{"image",
        "A picture, always laid on by UV. Files of whole numbers are decoded as sRGB, and files of floats are "
        "linear.",
        {{"file", "file", required, "Any format that OpenImageIO reads."},
         {"repeat", "pair", "[1, 1]", "Copies along u and v."}}},
       [](ShotReader& r, const Properties& props) {
         const auto [across, up] = props.pair("repeat");
         return Texture{
             Picture{r.assets().bitmap(r, {path_of(props["file"])}, Purpose::picture, props["file"].where),
                     {.u = x_axis * across, .v = y_axis * up}},
             Texture::Coordinates::uv};
       }},
  };
  return types;
}

const std::vector<Type<BuildMaterial>>& material_types() {
  const auto roughness = [](std::string_view fallback) {
    return Key{"roughness", "number", fallback, "0 is a mirror finish.", unit_range};
  };
  const auto ior = [] { return Key{"ior", "number", "1.5", "The index of refraction.", between(1.01, 5)}; };
  static const std::vector<Type<BuildMaterial>> types{
      {{"diffuse", "Matte.", {}}, [](const Properties&) { return Material{Diffuse{}}; }},
      {{"plastic", "A clear coat on a colour.", {roughness("0.3"), ior()}},
       [](const Properties& props) { return Material{Plastic(props.number("roughness"), props.number("ior"))}; }},
      {{"metal", "A conductor. Its colour is its reflectance head on.", {roughness("0.25")}},
       [](const Properties& props) { return Material{Metal(props.number("roughness"))}; }},
      {{"glass",
        "A dielectric, white unless it has a colour. To see solids inside it, make them separate objects, or use a "
        "`group`.",
        {roughness("0"),
         ior(),
         {"thin", "flag", "false",
          "A pane with no thickness. It bends no light and casts a pale shadow, which suits an outer sphere."},
         {"attenuation_color", "color", "white",
          "What white light becomes within it, over `attenuation_distance`, by Beer's law. Thick parts are "
          "darker."},
         {"attenuation_distance", "number", "1", "In the world's units, whatever the node's `scale`.", positive}}},
       [](const Properties& props) {
         const double roughness = props.number("roughness"), ior = props.number("ior");
         const Color left = props.color("attenuation_color");
         if (largest(left) > 1) props.error("attenuation_color", "glass cannot add light; give values from 0 to 1");
         if (props.has("attenuation_color") && props.flag("thin"))
           props.error("attenuation_color", "a thin pane has no depth; tint it with `color`");
         if (props.has("attenuation_distance") && !props.has("attenuation_color"))
           props.error("attenuation_distance", "nothing is absorbed over it; give `attenuation_color` too");
         const Color absorption = absorption_for(left, props.number("attenuation_distance"));
         return Material{
             props.flag("thin") ? Material::Kind(ThinGlass(roughness, ior)) : Glass(roughness, ior, absorption),
             splat(1.0)};
       }},
      {{"emissive",
        "Gives light, white unless it has a colour.",
        {{"strength", "number", "1", "Its radiance is this times its colour.", not_negative}}},
       [](const Properties& props) {
         return Material{Emissive{props.number("strength")}, splat(1.0)};
       }},
      {{"shadow_catcher", "Shows the background, darkened by shadows. To all but the camera it is diffuse.", {}},
       [](const Properties&) { return Material{ShadowCatcher{}}; }},
  };
  return types;
}

Material build_material(ShotReader& reader, const Value& value) {
  const Properties props(reader, value, material_family());
  const auto member = props.member();
  if (!member) return {};
  Material material = material_types()[*member].build(props);
  material.opacity = props.number("opacity");
  if (props["color"].find("type") != nullptr) {
    const Properties pattern(reader, props["color"], texture_family());
    if (const auto kind = pattern.member(); kind && pattern.is_complete()) {
      Texture& texture = material.textures.emplace_back(texture_types()[*kind].build(reader, pattern));
      if (pattern.is("coordinates", "uv")) texture.coordinates = Texture::Coordinates::uv;
      material.color = splat(1.0);
    }
  } else if (props.has("color")) {
    material.color = props.color("color");
    if (largest(material.color) > 1 && !std::holds_alternative<Emissive>(material.kind)) {
      props.error("color",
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

// Shading loops over the distinct materials among its hits, so equal ones are shared.
MaterialPtr color_material(ShotReader& reader, const Color& color) {
  return reader.memo.get<Material>(Fingerprint::of(color, reader.is_matte()), [&] {
    return Material{reader.is_matte() ? Material::Kind(Diffuse{}) : Plastic(), min(color, splat(1.0))};
  });
}

MaterialPtr read_material(ShotReader& reader, const Value& value) {
  const Value* named = value.is_scalar() ? reader.named(Question::Kind::material, value.text) : nullptr;
  const Value& definition = named != nullptr ? *named : value;
  if (named == nullptr && value.is_scalar() && !parse_color(value.text)) {
    const Value* all = reader.scene().find("materials");
    reader.problems.error(value.where, "unknown material " + quote(value.text) + "; " +
                                           (all != nullptr ? suggest(value.text, all->keys())
                                                           : "define it under materials, or give a colour"));
  }
  if (!definition.is_map() || definition.find("keys") != nullptr)
    return color_material(reader, reader.color(definition));
  return reader.remember<Material>(definition, [&] { return build_material(reader, definition); });
}

Color palette_color(size_t index) {
  // Okabe and Ito's colours, ordered so that neighbours differ most in lightness.
  constexpr std::array<const char*, 7> colors{"#0072b2", "#e69f00", "#009e73", "#d55e00",
                                              "#56b4e9", "#cc79a7", "#f0e442"};
  return parse_color(colors[index % colors.size()]).value_or(Color());
}

Color axis_color(int axis) { return palette_color(std::array{3, 2, 0, 5}.at(axis)); }

Color back_color(const Color& front) { return mix(front, splat(0.9), 0.55); }

Material paler(Material material, double share) {
  if (material.textures.empty()) material.color = mix(material.color, splat(0.9), share);
  return material;
}

Paint paint_of(const MaterialPtr& front, const MaterialPtr& back) {
  Paint paint{front, back, Fingerprint::of(front, back)};
  for (const Material* material : {front.get(), back.get()}) {
    paint.clear |= material->is_veil() || material->flags().transmits;
    paint.glows |= material->glows() && material->opacity > 0;
    paint.veil |= material->is_veil();
    paint.textured |= !material->textures.empty();
  }
  paint.invisible = front->is_invisible() && back->is_invisible();
  return paint;
}

Paint inherited_paint(ShotReader& reader, bool two_tone) {
  const MaterialPtr& front = reader.inherited.front;
  const MaterialPtr& back = reader.inherited.back;
  const Color own = front ? Color() : palette_color(reader.inherited.object);
  const MaterialPtr face = front ? front : color_material(reader, own);
  Paint paint = !two_tone ? paint_of(face)
                          : paint_of(face, back    ? back
                                           : front ? front
                                                   : color_material(reader, back_color(own)));
  paint.unstated = !front && !back;
  paint.identity = Fingerprint::of(paint.identity, paint.unstated);
  return paint;
}

}  // namespace beltrace
