#include "field/maps/mapping.h"

#include <algorithm>

#include "field/formula/rescale.h"

namespace beltrace {
namespace {

constexpr double float_rounding = 0x1p-24;

bool can_jump(Op op) {
  return op == Op::floor || op == Op::sign || op == Op::atan2 || op == Op::angle || op == Op::log ||
         op == Op::reciprocal;
}

/// Whether the operation's range shows that its operand's may hold a jump or a pole.
bool shows_jump(Op op, const BoxForm<double>& range) {
  if (!(range.radius() < infinity)) return true;
  if (op == Op::floor || op == Op::sign) return range.error > 0;
  if (op == Op::atan2 || op == Op::angle) return range.error >= pi;
  return op == Op::log && range.low() < -69;  // That of its least operand.
}

}  // namespace

Mapping::Step::Step(VectorFormula given, const std::optional<Bounds>& region) : formula(std::move(given)) {
  Graph graph = formula.graph;
  std::array<Graph::Id, 3> fitted = formula.value;
  if (region) {
    Rescaler rescaler(graph, *region);
    for (Graph::Id& id : fitted) id = rescaler.value_of(id);
  }
  graph.free_angles(fitted);
  for_floats = Tape(graph, fitted);
  exact = Tape(graph, formula.value);
  may_jump = std::ranges::any_of(graph.terms(), [](const Graph::Term& term) { return can_jump(term.op); });
  if (formula.domain.empty()) return;
  Graph::Id least = formula.domain[0];
  for (const Graph::Id id : formula.domain) least = graph.apply(Op::min, least, id);
  least_of_domain = Tape(graph, least);
}

Mapping::Mapping(const Transform& transform) {
  if (!transform.is_identity()) stages_.push_back({transform});
}

Mapping::Mapping(VectorFormula formula, const std::optional<Bounds>& region)
    : stages_{{{}, {std::make_shared<const Step>(std::move(formula), region)}}} {}

Mapping::Mapping(std::vector<VectorFormula> steps) : stages_(1) {
  auto& all = stages_[0].steps;
  for (VectorFormula& step : steps) {
    const bool repeats = !all.empty() && all.back()->formula == step;
    all.push_back(repeats ? all.back() : std::make_shared<const Step>(std::move(step), std::nullopt));
  }
}

Mapping Mapping::then(const Mapping& next) const {
  Mapping both = *this;
  for (const Stage& stage : next.stages_) {
    if (stage.steps.empty() && !both.stages_.empty() && both.stages_.back().steps.empty()) {
      both.stages_.back().transform = stage.transform * both.stages_.back().transform;
    } else {
      both.stages_.push_back(stage);
    }
  }
  return both;
}

Mapping Mapping::tabulated(Lattice table) const {
  Mapping same = *this;
  same.stages_.at(0).table = std::make_shared<const Lattice>(std::move(table));
  return same;
}

Transform Mapping::tangent_at(const Vec& p) const {
  const auto [x, y, z] = (*this)(Dual<double>::coordinates(p));
  return {{x.gradient, y.gradient, z.gradient}, {x.value, y.value, z.value}};
}

Expression Mapping::determinant() const {
  Expression result;
  Graph& graph = result.graph;
  Vec3<Symbolic> p = Symbolic::coordinates(graph);
  for (const Stage& stage : stages_) {
    if (stage.steps.empty()) p = stage.transform.point(p);
    for (const auto& step : stage.steps) p = step->formula.at(p, graph);
  }
  const auto gradient = [&](const Symbolic& of) -> Vec3<Symbolic> {
    const auto [x, y, z] = graph.gradient(of.in(graph));
    return {{graph, x}, {graph, y}, {graph, z}};
  };
  const Vec3<Symbolic> x = gradient(p.x), y = gradient(p.y), z = gradient(p.z);
  result.value = dot(x, cross(y, z)).in(graph);
  return result;
}

bool Mapping::is_defined_at(Vec p) const {
  for (const Stage& stage : stages_) {
    p = stage.table ? (*stage.table)(p) : stage.transform.point(p);
    if (stage.table) continue;
    for (const auto& step : stage.steps) {
      if (step->least_of_domain && (*step->least_of_domain)(p) < -1e-12) return false;
      step->map(std::span(&p, 1));
    }
  }
  return true;
}

bool Mapping::may_jump_anywhere() const {
  return std::ranges::any_of(stages_, [](const Stage& stage) {
    return !stage.table && std::ranges::any_of(stage.steps, [](const auto& step) { return step->may_jump; });
  });
}

bool Mapping::may_jump(Vec3<BoxForm<double>> box) const {
  bool found = false;
  const std::span point(&box, 1);
  for (const Stage& stage : stages_) {
    box = stage.transform.point(box);
    if (stage.table) {
      look_up(*stage.table, point);
    } else if (stage.steps.size() > 1) {  // A flow is continuous if it is finite.
      carry(stage, point);
    } else if (!stage.steps.empty()) {
      stage.steps[0]->for_floats.map(point,
                                     [&](Op op, BoxForm<double>* range) { found |= shows_jump(op, *range); });
    }
  }
  return found || !(length(error_of(box)) < infinity);
}

double Mapping::rounding_at(const Vec& p) const {
  using Form = AffineForm<double>;
  Vec3<Form> point = p.as<Form>();
  const auto round = [](Op op, Form* x) {
    // Sines, cosines and the like are polynomials, which are a few roundings out.
    const bool is_series = op == Op::sin || op == Op::cos || op == Op::exp || op == Op::log || op == Op::spline;
    x->error += float_rounding * (is_series ? 3 : 1) * abs(x->centre) + (op == Op::cos ? 3 * float_rounding : 0);
  };
  for (const Stage& stage : stages_) {
    if (stage.steps.size() == 1 && !stage.table) {
      stage.steps[0]->for_floats.map(std::span(&point, 1), round);
      continue;
    }
    const double before = largest(abs(stage.transform.vector(centre_of(point))));
    for (int axis = 0; axis < 3; ++axis) point[axis].error += 2 * float_rounding * abs(point[axis].centre);
    point = stage.table ? (*stage.table)(point) : stage.transform.point(point);
    Vec centre = centre_of(point);
    const size_t steps = stage.table ? 0 : stage.steps.size();
    for (size_t i = 0; i < steps; ++i) stage.steps[i]->map(std::span(&centre, 1));
    const double more =
        float_rounding * static_cast<double>((stage.table ? 12 : 3) + steps) * max(before, largest(abs(centre)));
    for (int axis = 0; axis < 3; ++axis) point[axis] = {centre[axis], 0, point[axis].error + more};
  }
  return largest(error_of(point));
}

size_t Mapping::step_count() const {
  size_t count = 0;
  for (const Stage& stage : stages_) count += stage.table ? 1 : stage.steps.size();
  return count;
}

}  // namespace beltrace
