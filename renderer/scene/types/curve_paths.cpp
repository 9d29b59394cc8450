#include "scene/types/curve_paths.h"

#include <fmt/ranges.h>

#include "document/arrays.h"
#include "document/point_table.h"
#include "motion/curve.h"
#include "scene/shot_reader.h"
#include "scene/types/view4.h"

namespace beltrace {
namespace {

using BuildCurve = CurvePaths(Evaluation&, const Properties&, bool has_view4);

CurvePaths torus_knot(Evaluation& /*reader*/, const Properties& props, bool /*has_view4*/) {
  const auto at = [p = props.integer("p"), q = props.integer("q"), major = props.number("major"),
                   minor = props.number("minor")](double t) {
    const auto [sine, cosine] = sin_cos(q * t);
    const Vec outwards{std::cos(p * t), std::sin(p * t), 0};
    const double r = major + minor * cosine;
    return CurvePath::Point{
        {0, outwards * r + z_axis * (minor * sine)},
        {0, cross(z_axis, outwards) * (p * r) + (z_axis * cosine - outwards * sine) * (q * minor)}};
  };
  return {[at] { return CurvePath{at, even_steps(0, 2 * pi, usual_segments)}; }};
}

CurvePaths helix(Evaluation& /*reader*/, const Properties& props, bool /*has_view4*/) {
  const double half = pi * props.number("turns");
  const auto at = [radius = props.number("radius"), rise = props.number("pitch") / (2 * pi)](double t) {
    const auto [sine, cosine] = sin_cos(t);
    return CurvePath::Point{{0, {radius * cosine, radius * sine, rise * t}},
                            {0, {-radius * sine, radius * cosine, rise}}};
  };
  if (half == 0) return {};
  return {[at, half] { return CurvePath{at, even_steps(-half, half, usual_segments)}; }};
}

CurvePaths formulas(Evaluation& r, const Properties& props, bool /*has_view4*/) {
  std::array<Expression, 4> all;
  for (size_t i = 0; i < 4; ++i) {
    if (auto formula = r.expression(props[std::array{"x", "y", "z", "w"}[i]], {"t"})) all[i] = std::move(*formula);
  }
  const double from = props.number("from"), to = props.number("to");
  if (to - from > 1e-9 * max(abs(from), abs(to))) return {[=] { return formula_path(all, from, to); }};
  if (!r.part_moves()) props.error("to", "the curve ends before it starts; make 'from' less than 'to'");
  return {};
}

PointList read_points(Evaluation& r, const Value& list) {
  PointList points;
  if (!list.is_packed()) {
    for (const Value* point : list.as_list()) points.push_back(read_point_or_gap(r, *point));
    return points;
  }
  const auto& [shape, numbers] = *list.array;
  if (shape.size() != 2 || shape[1] < 2 || shape[1] > 4) {
    throw InputError(fmt::format("the points' shape is ({}); give a row of two, three or four numbers for each",
                                 fmt::join(shape, ", ")));
  }
  points.reserve(shape[0]);
  for (size_t row = 0; row < shape[0]; ++row) {
    const auto at = [&, &shape = shape, &numbers = numbers](size_t i) {
      return i < shape[1] ? numbers[row * shape[1] + i] : 0;
    };
    for (size_t i = 0; i < shape[1]; ++i) {
      if (abs(at(i)) > 1e12)
        r.problems.stop(item_place(list, row, i),
                        "this is not within 1e12 of the origin; correct it, or give NaN for a gap");
    }
    points.push_back({at(3), {at(0), at(1), at(2)}});
  }
  return points;
}

std::vector<PointList> read_point_file(Evaluation& r, const Properties& props, const Value& file, bool has_view4) {
  std::vector<std::string> columns;
  for (const Value* column : props.list("columns")) columns.push_back(column->text);
  if (columns.size() == 1 || columns.size() > 4)
    throw InputError("`columns` are for x, y, z and w; give from two to four");
  const size_t errors = r.problems.count();
  Assets outside_a_scene;
  auto* shot = dynamic_cast<ShotReader*>(&r);
  const std::string_view bytes =
      (shot != nullptr ? shot->assets() : outside_a_scene).text(r, file, max_table_bytes);
  try {
    if (r.problems.count() == errors) return parse_points(bytes, columns, has_view4 ? 4 : 3);
  } catch (const InputError& error) {
    r.problems.error(file.where, fmt::format("{}: {}", file.text, error.what()));
  }
  return {};
}

CurvePaths through_points(Evaluation& r, const Properties& props, bool has_view4) {
  const Value& given = props["points"];
  const Value* file = given.entries.size() == 1 ? given.find("file") : nullptr;
  if (file == nullptr && props.has("columns")) props.error("columns", "this is for points from a file; remove it");
  const auto is_list_of_points = [](const ValuePtr& item) {
    return item->is_packed() || (!item->items.empty() && item->items[0]->is_list());
  };
  std::vector<PointList> lists;
  if (file != nullptr) {
    lists = read_point_file(r, props, *file, has_view4);
  } else if (!given.items.empty() && is_list_of_points(given.items[0])) {
    for (const ValuePtr& list : given.items) lists.push_back(read_points(r, *list));
  } else {
    lists.push_back(read_points(r, given));
  }

  const bool closed = props.flag("closed");
  const auto is_enough = [&](const PointList& list) { return list.size() >= (closed ? 3 : 2); };
  if (!lists.empty() && std::ranges::none_of(lists, is_enough))
    throw InputError("too few points; give two, or three for a closed curve, with no blank line between");
  CurvePaths paths;
  for (PointList& list : lists) {
    if (list.empty()) continue;
    std::ranges::move(point_paths(std::move(list), closed, props.is("spline", "cubic")), std::back_inserter(paths));
  }
  return paths;
}

const std::vector<Type<BuildCurve>>& path_types() {
  static const std::vector<Type<BuildCurve>> types{
      {{"torus_knot",
        "A knot on a torus about the z axis, for t from 0 to 2π.",
        {{"p", "integer", "2", "Times round the axis.", between(1, 100)},
         {"q", "integer", "3", "Times through the hole.", between(-100, 100)},
         {"major", "number", "1", "The ring's radius.", positive},
         {"minor", "number", "0.4", "The tube's radius.", not_negative}}},
       torus_knot},
      {{"helix",
        "A helix about the z axis.",
        {{"radius", "number", "0.5", "Its radius.", positive},
         {"pitch", "number", "0.5", "Its rise in one turn."},
         {"turns", "number", "3", "How many.", between(0, 10'000)}}},
       helix},
      {{"formula",
        "Formulas in t. The curve ends where they are undefined, and breaks where they jump.",
        {{"x", "formula", "0", "The x coordinate."},
         {"y", "formula", "0", "The y coordinate."},
         {"z", "formula", "0", "The z coordinate."},
         {"w", "formula", "0", "The fourth, for `view4`.", Range(), Control::fourth},
         {"from", "number", "0", "The first t."},
         {"to", "number", "1", "The last t."}}},
       formulas},
      {{"points",
        "A curve through some points, which t counts from 0. A NaN breaks it.",
        {{"points", "any", required,
          "In order; a fourth number is w. Or several such lists, or `{file: NAME}` for CSV or text."},
         {"columns", "text[]", "", "The file's columns for x, y, z and w: names, or numbers from 0."},
         {"spline", "cubic|linear", "cubic", "`cubic` is smooth, and `linear` goes straight from point to point."},
         {"closed", "flag", "false", "Whether it returns to the first."}}},
       through_points},
  };
  return types;
}

}  // namespace

const Family& curve_path_family() {
  static const Family family = family_of({"path", "The curve of a `tube` or a `ribbon`.", {}}, path_types());
  return family;
}

CurvePaths read_curve_paths(Evaluation& evaluation, const Value& value, bool has_view4) {
  const Properties props(evaluation, value, curve_path_family());
  const auto member = props.member();
  return member && props.is_complete() ? path_types()[*member].build(evaluation, props, has_view4) : CurvePaths();
}

}  // namespace beltrace
