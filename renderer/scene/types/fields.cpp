#include "scene/types/fields.h"

#include <fmt/format.h>

#include "field/formula/functions.h"
#include "field/solid_distance.h"
#include "scene/types/mesh_solids.h"
#include "system/name_pattern.h"

namespace beltrace {
namespace {

using SharedGrid = std::shared_ptr<const LoadedGrid>;

/// Lists within lists, three or four deep.
NumberArray array_of(ShotReader& r, const Value& lists) {
  NumberArray array;
  for (const Value* list = &lists; !list->items.empty(); list = list->items[0].get())
    array.shape.push_back(list->items.size());
  const std::function<void(const Value&, size_t)> add = [&](const Value& value, size_t depth) {
    if (depth == array.shape.size()) {
      const std::string word = fold(value.text);
      const bool is_nan = word == "nan" || word == ".nan" || value.kind == Value::Kind::empty;
      return array.numbers.push_back(is_nan            ? std::nan("")
                                     : word == "true"  ? 1
                                     : word == "false" ? 0
                                                       : r.number(value, {-1e300, 1e300}));
    }
    if (value.items.size() != array.shape[depth])
      r.problems.stop(value.where, fmt::format("this should be a list of {}, as the first is; make them alike",
                                               array.shape[depth]));
    for (const ValuePtr& item : value.items) add(*item, depth + 1);
  };
  add(lists, 0);
  return array;
}

SharedGrid read_grid_data(ShotReader& r, const Properties& props) {
  const GridOptions options{{props.text("name"), static_cast<size_t>(props.integer("index"))},
                            props.choice<Interpolation>("interpolation"),
                            props.has("periodic") ? std::optional(props.flag("periodic")) : std::nullopt};
  const Value& values = props["values"];
  if (const Value* file = props.has("file") ? &props["file"] : values.find("array")) {
    const fs::path path = path_of(*file);
    const bool is_series = names_a_series(path);
    const int frame = is_series ? static_cast<int>(std::round(r.time() * r.fps())) + 1 : 0;
    return r.assets().grid(r, is_series ? NamePattern(path).for_frame(frame) : path, file->where, options,
                           !is_series);
  }
  const auto make = [&] {
    SharedGrid made;
    report_at(r, values.where, [&] {
      made = std::make_shared<const LoadedGrid>(
          grid_of_array(values.is_packed() ? *values.array : array_of(r, values), options.choice), options);
    });
    return made;
  };
  return *r.remember<SharedGrid>(values, make, options);
}

/// The file's own, but for what the scene says.
Transform read_placing(ShotReader& r, const Properties& props, const PlacedGrid& grid) {
  Transform to_space = grid.to_space;
  if (props.has("origin")) to_space.offset = props.vector("origin");
  if (!props.has("steps")) return to_space;
  const std::vector<ValuePtr>& given = props["steps"].items;
  const bool has_vectors = given.size() == 3 && first_key_of(*given[0]).is_list();
  Vec3<Vec> steps = Transform::scaling(has_vectors ? Vec() : props.number_or_vector("steps")).rows;
  for (int axis = 0; axis < 3 && has_vectors; ++axis) steps[axis] = r.vector(*given[axis]);
  if (grid.is_reversed) std::swap(steps.x, steps.z);
  const Transform placing = Transform::frame({steps.x, steps.y, steps.z}, to_space.offset);
  if (has_volume(placing)) return placing;
  props.error(
      "steps",
      "these steps span no volume; give three lengths that are not 0, or three vectors that are not in a plane");
  return to_space;
}

std::optional<Expression> read_grid_field(ShotReader& r, const std::string& name, const Properties& props) {
  const SharedGrid loaded = read_grid_data(r, props);
  if (!loaded) return std::nullopt;
  if (!loaded->doubt.empty()) r.warn(props["file"].where, loaded->doubt);
  PlacedGrid grid = loaded->grid;
  grid.to_space = read_placing(r, props, grid);
  return Expression::of_grid(name, grid);
}

std::optional<Expression> read_solid_field(ShotReader& r, const Properties& props) {
  for (const Key& key : field_family().shared.keys) {
    if (key.name != "solid" && props.has(key.name))
      props.error(key.name, "this is for a grid, and not for a `solid`; remove it");
  }
  const ScopeExit restore(
      [&r, inherited = std::exchange(r.inherited, {.may_be_cut = true, .needs_solids = true, .depth = 1})] {
        r.inherited = inherited;
      });
  const Value& node = props["solid"];
  const SolidsAndSheets parts(r.remember_gathering<Node>(node, [&] { return read_node(r, node); })->first);
  const Bounds bounds = parts.solids.bounds();
  if (!parts.sheets.empty()) {
    props.error("solid",
                "this is open, and so has no inside; give it a `thickness`, or `solid: true` to fill its holes");
  } else if (needs_charts(parts.solids)) {
    props.error("solid",
                "a solid whose deformation is given only forwards has no distance; give its `map` by the inverse");
  } else if (!bounds.empty() && !bounds.finite()) {
    props.error("solid", "a field needs a bounded solid; write a plane as a formula, or intersect it with a box");
  } else if (!bounds.empty()) {
    return Expression::of_solid(std::make_shared<const SolidDistance>(parts.solids));
  }
  Expression far_from_nothing;
  far_from_nothing.value = far_from_nothing.graph.constant(1e9);
  return far_from_nothing;
}

std::optional<Expression> read_definition(ShotReader& r, const std::string& name, const Value& definition) {
  if (!definition.is_map()) {
    std::optional<Expression> formula = r.expression(definition, {"x", "y", "z"});
    if (formula)
      r.warn_of_doubts(definition, *formula, formula->extent() ? formula->extent()->bounds() : Bounds::sphere(1));
    return formula;
  }
  const Properties props(r, definition, field_family());
  props.exclusive({"file", "values", "solid"});
  if (props.has("solid")) return read_solid_field(r, props);
  if (props.has("file") || props.has("values")) return read_grid_field(r, name, props);
  r.problems.error(definition.where, "a field is a formula, or has a `file`, `values` or a `solid`; give one");
  return std::nullopt;
}

}  // namespace

const Family& field_family() {
  static const Family family{
      {"field",
       "An item of `fields`: a formula of x, y and z, or these keys. In a formula, `g` is its value there, and "
       "`g(a, b, c)` "
       "its value elsewhere.",
       {{"file", "file", "",
         "A Gaussian cube, VASP, MRC/CCP4, NRRD, .vti or .npy file, gzipped or not. `####` is the frame."},
        {"values", "any", "", "In its place: an array of three axes, or of four with several fields first."},
        {"solid", "node", "", "In place of either: the signed distance from this, which is negative inside."},
        {"index", "integer", "0", "Which of several fields, from 0.", {0, 1e6}},
        {"name", "text", "", "Which array of a .vti file."},
        {"origin", "vector", "", "Where sample [0, 0, 0] is. By default it is the file's, or the origin."},
        {"steps", "any", "",
         "From one sample to the next along each axis: three lengths, or three vectors. By default they are the "
         "file's, or 1."},
        {"periodic", "flag", "",
         "Whether it repeats, with no plane of samples given twice. By default only VASP's files do."},
        {"interpolation", "cubic|linear", "cubic",
         "`cubic` passes through the samples, with continuous normals. `linear` is trilinear, and never "
         "overshoots."}}}};
  return family;
}

std::shared_ptr<const Expression> read_field(ShotReader& reader, const std::string& name, const Value& definition) {
  const auto outer_names = reader.with_only_the_scenes_names();
  const auto field = reader.remember<std::optional<Expression>>(
      definition, [&] { return read_definition(reader, name, definition); }, name);
  return *field ? std::shared_ptr<const Expression>(field, &**field) : nullptr;
}

std::vector<NamedField> read_fields(ShotReader& reader) {
  std::vector<NamedField> all;
  const Value* fields = reader.scene().find("fields");
  for (const Value::Entry& entry :
       fields != nullptr ? std::span(fields->entries) : std::span<const Value::Entry>()) {
    const std::string& name = entry.key;
    const auto is_in_a_name = [](char c) { return is_ascii_letter(c) || is_digit(c) || c == '_'; };
    if (name.empty() || is_digit(name[0]) || !std::ranges::all_of(name, is_in_a_name)) {
      reader.problems.error(
          entry.where, quote(name) + " cannot stand in a formula; name it with letters, digits and underscores");
    } else if (is_reserved(name) || reader.knows(name)) {
      reader.problems.error(
          entry.where, fmt::format("{} {}; give the field another name", quote(name),
                                   is_reserved(name) ? "has a meaning of its own in formulas" : "is a parameter"));
    } else {
      all.push_back({name, reader.field(name)});
    }
  }
  return all;
}

}  // namespace beltrace
