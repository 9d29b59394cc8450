#include <fmt/format.h>
#include <fmt/ranges.h>

#include "scene/types/materials.h"
#include "scene/types/nodes.h"

namespace beltrace {
namespace {

/// A formula of space becomes a term beside f.
void read_thickness(ShotReader& r, const Properties& props, Formula& formula) {
  const Value& given = props["thickness"];
  const auto thickness = given.is_scalar() ? r.expression(given, {"x", "y", "z"}) : std::nullopt;
  Expression& f = formula.expression;
  const bool varies = thickness && !thickness->graph.constant_value(thickness->value);
  if (varies)
    formula.varying_thickness = {
        f.call(*thickness, {f.graph.coordinate(0), f.graph.coordinate(1), f.graph.coordinate(2)}), 0};
  if (!props.has("radius") && !props.has("box")) formula.cell = f.extent();
  if (!varies) {
    formula.thickness = props.number("thickness");
    return;
  }
  const Tape tape(thickness->graph, thickness->value);
  const Bounds region = formula.bounds();
  double least = infinity;
  for (int i = 1; i <= 2000; ++i) {
    const double own = tape(region.scattered(i));
    if (own > 0 && own < 1e9)
      std::tie(least, formula.thickness) = std::pair{min(least, own), max(formula.thickness, own)};
  }
  if (formula.thickness == 0) {
    r.warn(given.where, "this thickness is nowhere above 0, so there is nothing to see; raise it");
    formula.thickness = least = region.tightest_ball().radius;
  }
  formula.varying_thickness->least = max(least, formula.thickness / 20);
}

/// Null after a mistake.
std::shared_ptr<const Formula> read_formula(ShotReader& r, const Properties& props) {
  const Evaluation::Names names(r, props.whole().find("parameters"));
  props.exclusive({"radius", "box"});
  Formula formula{{}, props.number("radius")};
  if (props.has("box")) formula.box = props.number_or_vector("box");
  const size_t errors = r.problems.count();
  auto expression = r.expression(props["f"], {"x", "y", "z"}, true);
  if (expression) formula.expression = std::move(*expression);
  read_thickness(r, props, formula);
  if (r.problems.count() > errors) return nullptr;
  r.warn_of_doubts(props["f"], formula.expression, formula.bounds());
  return std::make_shared<const Formula>(std::move(formula));
}

bool is_nowhere_defined(const Formula& formula) {
  return std::ranges::any_of(formula.expression.edges, [&](Graph::Id edge) {
    return Tape(formula.expression.graph, edge).range(formula.bounds()).high < 0;
  });
}

/// Returns whether it warns.
bool warn_of_grids(ShotReader& r, const Properties& props, const Formula& formula) {
  std::vector<std::string> ranges;
  for (const auto& [name, grid] : formula.expression.grids) {
    if (sign_by_its_grids(formula) != 0) {
      ranges.push_back(
          fmt::format("{} runs from {:.6g} to {:.6g}", name, grid.data->range.low, grid.data->range.high));
    } else if (!formula.cell && !grid.data->values->is_periodic() && is_nowhere_defined(formula)) {
      const Bounds extent = grid.extent().bounds();
      r.warn(
          props["f"].where,
          fmt::format("{} lies from ({:.4g}, {:.4g}, {:.4g}) to ({:.4g}, {:.4g}, {:.4g}), which the {} about the "
                      "origin does not reach; remove that, or give the field an `origin`",
                      name, extent.low.x, extent.low.y, extent.low.z, extent.high.x, extent.high.y, extent.high.z,
                      formula.box ? "`box`" : "`radius`"));
      return true;
    }
  }
  if (!ranges.empty())
    r.warn(props["f"].where, fmt::format("the data never reaches this level: {}; choose one within that",
                                         fmt::join(ranges, ", and ")));
  return !ranges.empty();
}

Node build_formula(ShotReader& r, const Properties& props) {
  const auto formula =
      *r.remember<std::shared_ptr<const Formula>>(props.whole(), [&] { return read_formula(r, props); });
  if (!formula) return group_of({});
  const Paint paint = inherited_paint(r, true);
  if (!warn_of_grids(r, props, *formula) && formula->thickness == 0 && !paint.clear && !r.inherited.may_be_cut &&
      fills_its_cut(*formula)) {
    r.warn(props["f"].where,
           fmt::format("f is negative all over the {0} that it is cut to, so only a plain {0} shows; negate f, or "
                       "give `thickness` to draw f = 0 as a sheet",
                       formula->box || formula->cell ? "box" : "ball"));
  }
  return Node(formula, paint);
}

}  // namespace

Type<BuildNode> formula_type() {
  return {{"formula",
           "The solid where f is defined and negative, cut to a ball or a box. f need not be a distance.",
           {{"f", "formula", required, "In x, y, z, r and fields. It may be an equation or an inequality."},
            {"radius", "number", "1",
             "Of the ball. With neither this nor `box`, one that reads grids is cut to the first one's extent.",
             positive},
            {"box", "scale", "", "The full edge lengths of a box to cut it to, in place of `radius`.", positive},
            {"thickness", "number", "0",
             "If set, the surface f = 0 is drawn as a sheet, with `back` on the side f < 0. It is a length, and "
             "may be a formula of x, y and z.",
             not_negative},
            {"parameters", "number{}", "", "Names for this formula alone."}}},
          build_formula};
}

}  // namespace beltrace
