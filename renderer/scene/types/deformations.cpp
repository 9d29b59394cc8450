#include "scene/types/sections.h"

#include <algorithm>

#include "field/maps/charts.h"
#include "scene/types/deformations.h"
#include "scene/types/rotations.h"

namespace beltrace {
namespace {

std::vector<Key> shell_keys(std::vector<Key> own) {
  own.insert(own.end(),
             {{"inner_radius", "number", "0.25", "r₀: all within it turns as one.", not_negative},
              {"outer_radius", "number", "1", "r₁: all beyond it stays still.", positive},
              {"profile", "formula", "linear",
               "How the turning is shared out: `linear`, `smooth`, `gentle`, or a formula that goes from 0 "
               "to 1 as w does. w is (r₁ - r) / (r₁ - r₀), and it may use `r`, and `u` for "
               "ln(r₁/r) / ln(r₁/r₀). `smooth` is 3w² - 2w³. `gentle` bends and thins belts least."}});
  return own;
}

/// Shear is even where the profile is linear in u. This is so over the middle third, and its slope goes to 0 by
/// smoothstep over each of the others.
const Value& gentle_formula() {
  static const ValuePtr formula = built_in(
      "'(min(3*u, 1)^3 - min(3*u, 1)^4/2 + clamp(3*u - 1, 0, 1) + 1/2 - min(3 - 3*u, 1)^3 + min(3 - 3*u, "
      "1)^4/2)/2'");
  return *formula;
}

std::shared_ptr<const Easing> read_easing(ShotReader& r, const Value& formula, const ShellProfile& radii) {
  const auto expression = r.expression(formula, {"w", "r", "u"});
  if (!expression) return nullptr;
  const Tape tape(expression->graph, expression->value);
  const double log_ratio = std::log(radii.outer_radius / max(radii.inner_radius, 1e-6 * radii.outer_radius));
  return std::make_shared<const Easing>([&](double depth) -> Easing::Sample {
    const Dual<double> w(depth, x_axis);
    const Dual<double> radius = radii.outer_radius - w * radii.gap();
    const Dual<double> result =
        tape(Vec3<Dual<double>>{w, radius, log(radius * (1 / radii.outer_radius)) * (-1 / log_ratio)});
    return {result.value, result.gradient.x};
  });
}

ShellProfile read_profile(ShotReader& r, const Properties& props) {
  const std::string name = fold(props["profile"].text);
  ShellProfile profile{props.number("inner_radius"), props.number("outer_radius"), name == "smooth"};
  if (profile.gap() < 1e-3 * profile.outer_radius) {
    props.error(props.has("inner_radius") ? "inner_radius" : "outer_radius",
                "the inner radius must be less than the outer, by at least a thousandth of it; lower it, or raise "
                "outer_radius");
    return {};
  }
  if (name == "linear" || name == "smooth") return profile;
  if (name.size() > 1 && std::ranges::all_of(name, is_ascii_letter) && name != "gentle") {
    props.error("profile", "unknown profile " + quote(name) + "; " + suggest(name, {"linear", "smooth", "gentle"}));
  } else if (name == "gentle" && profile.inner_radius < 1e-3 * profile.outer_radius) {
    props.error("profile", "`gentle` needs a core; raise inner_radius, or use `smooth`");
  } else {
    const auto read = [&] {
      std::shared_ptr<const Easing> easing;
      report_at(r, props["profile"].where,
                [&] { easing = read_easing(r, name == "gentle" ? gentle_formula() : props["profile"], profile); });
      return easing;
    };
    profile.easing = *r.remember<std::shared_ptr<const Easing>>(props["profile"], read, profile.inner_radius,
                                                                profile.outer_radius);
  }
  return profile;
}

Deformation build_shells(ShotReader& r, const Properties& props, const Bounds& /*solid*/) {
  return ShellPath(read_profile(r, props), read_shell_path(r, props["path"])->at);
}

Deformation build_bend(ShotReader& /*reader*/, const Properties& props, const Bounds& solid) {
  const double from = props.has("from") ? props.number("from") : bounded(solid).low.z;
  const double to = props.has("to") ? props.number("to") : solid.high.z;
  if (from > to) throw InputError("this bend ends before it starts; make 'from' less than 'to'");
  return Bend(props.angle("rate"), from, to, bounded(solid));
}

Deformation build_displace(ShotReader& r, const Properties& props, const Bounds& solid) {
  auto height = r.expression(props["by"], {"x", "y", "z"});
  if (!height) return Twist{};
  r.warn_of_doubts(props["by"], *height, bounded(solid));
  const bool radial = fold(props["along"].text) == "radial";
  return Displace(std::move(*height), radial ? std::nullopt : std::optional(props.direction("along")), solid);
}

const std::vector<Type<BuildDeformation>>& deformation_types() {
  static const std::vector<Type<BuildDeformation>> types{
      {{"belt_trick", "R(2πw, u(t)) p: turns a 360° twist about z into its opposite.",
        shell_keys({{"t", "number", "0", "From 0 to 1. u(t) is (sin πt, 0, cos πt)."}})},
       [](ShotReader& r, const Properties& props, const Bounds&) -> Deformation {
         return ShellTurns::belt_trick(read_profile(r, props), props.number("t"));
       }},
      {{"unfurl", "R(2πw, u(t)) R(2πws, z) p: undoes a 720° twist.",
        shell_keys({{"s", "number", "1", "With t at 0, going from -1 to 1 winds the twist on.", between(-100, 100)},
                    {"t", "number", "0", "With s at 1, going from 0 to 1 takes it off."}})},
       [](ShotReader& r, const Properties& props, const Bounds&) -> Deformation {
         return ShellTurns::unfurl(read_profile(r, props), props.number("s"), props.number("t"));
       }},
      {{"spin", "R(πw, (cos a/2, sin a/2, 0)) R(-πw, x) p: the core turns about z without end.",
        shell_keys({{"angle", "number", "0", "a, in degrees. The belts repeat every 720."}})},
       [](ShotReader& r, const Properties& props, const Bounds&) -> Deformation {
         return ShellTurns::spin(read_profile(r, props), props.angle("angle"));
       }},
      {{"shells", "Any path of rotations from the outer sphere to the inner.",
        shell_keys({{"path", "rotation", required,
                     "Its keys are over w, from 0 to 1, and its formulas may use `w` and `time`."}})},
       build_shells},
      {{"twist",
        "Barr's twist about the z axis.",
        {{"rate", "number", required, "Degrees a unit of z.", between(-1e6, 1e6)}}},
       [](ShotReader&, const Properties& props, const Bounds& solid) -> Deformation {
         bounded(solid);
         return Twist{props.angle("rate")};
       }},
      {{"bend",
        "Barr's bend: the z axis curls towards y.",
        {{"rate", "number", required, "Degrees a unit of z."},
         {"from", "number", "", "The z at which it starts; by default, the solid's end."},
         {"to", "number", "", "The z at which it stops."}}},
       build_bend},
      {{"taper",
        "Barr's taper: x and y are scaled by 1 + rate · z.",
        {{"rate", "number", required, "A unit of z."}}},
       [](ShotReader&, const Properties& props, const Bounds& solid) -> Deformation {
         return Taper(props.number("rate"), bounded(solid));
       }},
      {{"displace",
        "Moves each point by a formula, which is read where the point ends up.",
        {{"by", "formula", required, "The distance, in x, y, z and r."},
         {"along", "any", "radial", "A direction, or `radial` for away from the origin."}}},
       build_displace},
  };
  return types;
}

template <class Shells>
QuaternionPath path_through(const Shells& shells) {
  constexpr int samples = 192;
  QuaternionPath path{.now = shells.rotation(1)};
  for (int i = 0; i <= samples; ++i) path.samples.push_back(shells.rotation(1.0 * i / samples));
  return path;
}

struct Step {
  std::optional<Deformation> deformation;  ///< Nothing after a mistake.
  SharedPathSource path;                   ///< Of its shells, if it has any.
  decltype(Notes::figures) figures{};
};

Step read_step(ShotReader& reader, const Value& value, const Bounds& solid, const Node& node) {
  const Properties props(reader, value, deformation_family());
  const auto member = props.member();
  Step step;
  if (!member || !props.is_complete()) return step;
  report_at(reader, value.where, [&] {
    if (*member >= deformation_types().size()) {
      const Node within = node.local_bounds().empty() ? Node(Primitive{{Sphere{}, {1e-9}}}) : node;
      const ScopeExit restore([&reader, notes = std::exchange(reader.notes, {})] { reader.notes = notes; });
      const Map map = map_types()[*member - deformation_types().size()].build(reader, props, within);
      step.figures = reader.notes.figures;
      step.deformation = node.local_bounds().empty() ? map : fitted_to(map, node);
      return;
    }
    const auto note_shells = [&](const auto& kind) {
      if constexpr (requires { kind.rotation(0.0); })
        step.path = path_source([kind](Evaluation&) { return path_through(kind); });
    };
    std::visit(note_shells, step.deformation.emplace(deformation_types()[*member].build(reader, props, solid)));
  });
  return step;
}

}  // namespace

const Bounds& bounded(const Bounds& solid) {
  if (!solid.finite())
    throw InputError("this deformation needs a bounded solid; intersect the plane with a box first");
  return solid;
}

const Family& deformation_family() {
  static const Family family = [] {
    Family all = family_of({"deformation",
                            "An item of a node's `deform` list. R(a, u) turns by a about u.",
                            {{"name", "text", "", "For `--set`."}}},
                           deformation_types());
    for (const Type<BuildMap>& type : map_types()) all.members.push_back(&type.form);
    return all;
  }();
  return family;
}

void read_deformation(ShotReader& reader, const Value& value, Node& node) {
  const Bounds solid = node.local_bounds().empty() ? Bounds::sphere(1e-9) : node.local_bounds();
  const bool is_map =
      std::ranges::count(map_types(), value.type(), [](const auto& type) { return type.form.name; }) > 0;
  const auto step = reader.remember<Step>(
      value, [&] { return read_step(reader, value, solid, node); }, solid,
      is_map ? Fingerprint::of(node.local_fingerprint(), reader.inherited.blend_reach) : Fingerprint());
  const bool is_charted = needs_charts(node);
  if (!step->deformation || !report_at(reader, value.where, [&] { node.deform(*step->deformation, step.inputs); }))
    return;
  if (is_charted) report_at(reader, value.where, [&] { charting_of(node); });
  const auto* displace = std::get_if<Displace>(&*step->deformation);
  if (displace != nullptr && node.contains(is_mesh) && displace->folds(solid))
    reader.warn(value.where,
                "this displacement folds space, which tears a mesh; lower its height or its frequency");
  if (step->path) reader.notes.path = step->path;
  for (const auto& [name, values] : step->figures) reader.notes.figures[name] = values;
}

}  // namespace beltrace
