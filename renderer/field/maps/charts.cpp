#include "field/maps/charts.h"

#include <algorithm>

namespace beltrace {
namespace {

Node wrapped(Node node) { return Node(Combination{Operation::unite, {std::move(node)}}); }

/// Each sphere's rotation is tabulated by its radius. It is a matrix, since the ranges of a quaternion's products
/// are several times looser.
template <class Shells>
Mapping shells_mapping(const Shells& shells) {
  const SpeedBound radii = shells.speed_bound({});
  const auto sample = [&](double radius, std::span<double> out) {
    const double r = max(radius, 1e-9 * radii.outer_radius);
    for (int column = 0; column < 3; ++column) {
      const Vec turned = shells.forward(Transform().rows[column] * r) / r;
      for (int row = 0; row < 3; ++row) out[3 * row + column] = turned[row];
    }
  };
  const auto matrix = SplineTable::fit(sample, {radii.inner_radius, radii.outer_radius}, std::vector(9, 1e-6));
  return Mapping(VectorFormula([&](const Vec3<Symbolic>& p) {
    const Symbolic r = clamp(length(p), radii.inner_radius, radii.outer_radius);
    const auto row = [&](size_t first) {
      return dot(
          Vec3<Symbolic>{look_up(matrix[first], r), look_up(matrix[first + 1], r), look_up(matrix[first + 2], r)},
          p);
    };
    return Vec3<Symbolic>{row(0), row(3), row(6)};
  }));
}

bool starts_a_chart(const Node::Deformed& step) {
  const auto* map = std::get_if<Map>(&step.deformation);
  return map != nullptr && map->inverse_formulas() == nullptr;
}

/// In its parent's space. Each solid is scaled so that its field is in the parent's units, as a blend needs.
Charting placed_charting(const Node& node) {
  Charting result = charting_of(node);
  if (result.plain) result.plain->transform = node.transform * result.plain->transform;
  const double scale = 1 / node.transform.inverse().stretch();
  const Transform grow = Transform::scaling(splat(scale));
  for (Chart& chart : result.charts) {
    chart.mapping = Mapping(grow.inverse()).then(chart.mapping).then(Mapping(node.transform));
    chart.solid.transform = grow * chart.solid.transform;
    if (chart.support) chart.support->transform = grow * chart.support->transform;
  }
  return result;
}

Charting union_charting(const Node& node) {
  Charting result;
  std::vector<Node> plain;
  for (const Node& member : node.members()) {
    Charting own = needs_charts(member) ? placed_charting(member) : Charting{{}, member};
    std::ranges::move(own.charts, std::back_inserter(result.charts));
    if (own.plain && own.plain->contains(is_implicit_leaf)) plain.push_back(std::move(*own.plain));
  }
  if (!plain.empty())
    result.plain = Node(Combination{std::get<Combination>(node.content).operation, std::move(plain)});
  return result;
}

/// A cut or a blend never grows as one member's field does, so it can be done for each of that one's parts apart.
Charting combined_charting(const Combination& combination, size_t which) {
  const bool unites = combination.operation == Operation::unite;
  const auto combined = [&](std::vector<Node> members) {
    return Node(Combination{combination.operation, std::move(members), combination.smooth});
  };
  Charting result = placed_charting(combination.members[which]);
  for (Chart& chart : result.charts) {
    std::vector<Node> members(combination.members.begin(), combination.members.end());
    for (Node& member : members) {
      member = wrapped(std::move(member));
      member.deform(Map::pull_back(chart.mapping));
    }
    members[which] = chart.solid;
    // Blended with itself, a field is lowered by a quarter of the width.
    const Node core = chart.support.value_or(chart.solid);
    const double reach = combination.smooth * (members.size() > 2 ? 2 : 1.25);
    if (unites) chart.support = Node(Combination{Operation::unite, {core, core}, 4 * reach});
    chart.solid = combined(std::move(members));
  }
  std::vector<Node> others(combination.members.begin(), combination.members.end());
  if (result.plain) others[which] = *result.plain;
  if (!result.plain) others.erase(others.begin() + static_cast<long>(which));
  if (result.plain || (unites && !others.empty())) result.plain = combined(std::move(others));
  return result;
}

Charting content_charting(const Node& node) {
  std::vector<size_t> charted;
  for (size_t i = 0; i < node.members().size(); ++i) {
    if (needs_charts(node.members()[i])) charted.push_back(i);
  }
  if (charted.empty()) return {{}, Node(node.content, node.paint)};
  const auto& combination = std::get<Combination>(node.content);
  if (is_union(node) && combination.smooth == 0) return union_charting(node);
  if (combination.operation == Operation::morph) {
    throw InputError(
        "a solid whose deformation is given only forwards cannot be morphed; give its `map` by the inverse, or "
        "morph first and deform the result");
  }
  if (combination.operation == Operation::subtract && charted.back() > 0) {
    throw InputError(
        "a solid whose deformation is given only forwards cannot cut another; give its `map` by the "
        "inverse, or cut first and deform the result");
  }
  if (charted.size() > 1) {
    throw InputError(
        "two solids whose deformations are given only forwards cannot be intersected or blended; give "
        "one `map` by its inverse, or combine them first and deform the result");
  }
  return combined_charting(combination, charted[0]);
}

}  // namespace

bool needs_charts(const Node& node) {
  return node.contains([](const Node& inner) {
    return !inner.deformations.empty() && inner.contains(is_implicit_leaf) &&
           std::ranges::any_of(inner.deformations, starts_a_chart);
  });
}

Charting charting_of(const Node& node) {
  Charting result = content_charting(node);
  for (const Node::Deformed& step : node.deformations) {
    if (starts_a_chart(step) && result.plain) result.charts.push_back({*std::exchange(result.plain, {}), {}});
    if (result.plain) {
      if (!result.plain->transform.is_identity()) result.plain = wrapped(std::move(*result.plain));
      result.plain->deform(step.deformation, step.identity);
    }
    if (result.charts.empty()) continue;
    const std::optional<Mapping> next = forward_mapping(step.deformation);
    if (!next) {
      throw InputError(
          "a `displace`, or a `map` by its inverse, cannot follow a deformation that is given only "
          "forwards; put it before that one, or write it as a forward `map`");
    }
    for (Chart& chart : result.charts) chart.mapping = chart.mapping.then(*next);
  }
  return result;
}

std::optional<Mapping> forward_mapping(const Deformation& deformation) {
  return std::visit(
      []<class Kind>(const Kind& kind) -> std::optional<Mapping> {
        if constexpr (std::is_same_v<Kind, Map>) {
          if (kind.forward_formulas() != nullptr) return *kind.forward_formulas();
        } else if constexpr (requires { kind.rotation(0.0); }) {
          return shells_mapping(kind);
        } else if constexpr (requires(Vec3<Symbolic> p) { kind.forward(p); }) {
          return Mapping(VectorFormula([&](const Vec3<Symbolic>& p) { return kind.forward(p); }));
        }
        return std::nullopt;
      },
      deformation);
}

}  // namespace beltrace
