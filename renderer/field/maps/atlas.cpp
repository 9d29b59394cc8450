#include "field/maps/atlas.h"

#include "field/evaluator.h"
#include "system/idioms.h"

namespace beltrace {
namespace {

constexpr CellSizes for_tracing{0.006, 0.1, 8000};
constexpr CellSizes for_surveys{0.06, 0.15, 1500};

/// With its transform.
Program compile_placed(const Node& node, Memo& memo) {
  return compile(node.transform.is_identity() ? node : Node(Combination{Operation::unite, {node}}), memo);
}

/// A chart's solid, for as long as this lives.
class ChartSolid : Pinned {
 public:
  ChartSolid(const Chart& chart, Memo& memo)
      : program(compile_placed(chart.solid, memo)),
        solid{chart.mapping,
              chart.support ? overlap(chart.solid.bounds(), chart.support->bounds()) : chart.solid.bounds(),
              [this](const Vec& centre, const Vec& half) { return range(centre, half); }},
        support_(chart.support ? compile_placed(*chart.support, memo) : Program()),
        field_(program, 1),
        support_field_(support_, 1) {
    if (program.code.empty()) solid.bounds = {};
    if (!solid.bounds.empty() && !solid.bounds.finite())
      throw InputError("this deformation needs a bounded solid; intersect the plane with a box first");
  }

  Program program;
  MappedSolid solid;

 private:
  /// The form's one symbol goes along the box's longest side.
  Interval range(const Vec& centre, const Vec& half) {
    Vec3<AffineForm<double>> box{{centre.x, 0, half.x}, {centre.y, 0, half.y}, {centre.z, 0, half.z}};
    AffineForm<double>& longest = box[axis_of_largest(half)];
    std::swap(longest.slope, longest.error);
    if (!support_.code.empty() && support_field_(box).low() > 0) return Interval(1);
    const AffineForm<double> value = field_(box);
    return value.radius() < infinity ? Interval(value.low(), value.high()) : Interval::everything();
  }

  Program support_;
  Evaluator<AffineForm<double>> field_, support_field_;
};

Bounds bounds_of(std::span<const MapCell> cells) {
  Vec low = splat(infinity), high = splat(-infinity);
  for (const MapCell& cell : cells) {
    const auto& [x, y, z] = cell.image;
    low = min(low, {x.low(), y.low(), z.low()});
    high = max(high, {x.high(), y.high(), z.high()});
  }
  return cells.empty() ? Bounds() : Bounds::box(low, high);
}

/// The cube root of the mean change of volume. A map that flattens its solid has a little of its size.
double scale_of(std::span<const MapCell> cells, const Bounds& rest) {
  double before = 0, after = 0;
  for (const MapCell& cell : cells) {
    before += cell.half.x * cell.half.y * cell.half.z;
    after += abs(dot(cell.image.x.slope, cross(cell.image.y.slope, cell.image.z.slope)));
  }
  return max(std::cbrt(after / before), 0.1 * bounds_of(cells).ball.radius / rest.tightest_ball().radius);
}

}  // namespace

Atlas::Atlas(std::span<const Chart> charts, Memo& memo) {
  std::vector<MapCell> all;
  MaterialNumbers numbers;
  for (const Chart& chart : charts) {
    ChartSolid own(chart, memo);
    const std::vector<MapCell> cells = divide(own.solid, for_tracing);
    if (cells.empty()) continue;
    const double size = own.solid.bounds.reach(), scale = scale_of(cells, own.solid.bounds);
    for (const MapCell& cell : cells) {
      const auto& [c, h, image, field] = cell;
      const double rounding = min(chart.mapping.rounding_at(c + h * 0.3), cell.error() + spread(cell.lengths()));
      const std::array values{c.x,
                              c.y,
                              c.z,
                              h.x,
                              h.y,
                              h.z,
                              static_cast<double>(pages.size()),
                              rounding,
                              1 / h.x,
                              1 / h.y,
                              1 / h.z,
                              0x1p-23 * size,
                              scale};
      std::ranges::transform(values, items.emplace_back().values.begin(),
                             [](double x) { return static_cast<float>(x); });
    }
    all.insert(all.end(), cells.begin(), cells.end());
    Page& page = pages.emplace_back(Page{own.program, chart.mapping, {}, size, scale});
    for (const MaterialPtr& material : page.program.materials) page.materials.push_back(numbers.of(material));
    thinnest = min(thinnest, page.program.thinnest * page.scale);
  }
  materials = std::move(numbers.all);
  bounds = bounds_of(all);
  std::vector<Vec3<BoxForm<double>>> images;
  images.reserve(all.size());
  for (const MapCell& cell : all) images.push_back(cell.image);
  tree = SlabTree(images);
}

Cover survey(std::span<const Chart> charts) {
  Memo memo;
  Cover all;
  for (const Chart& chart : charts) {
    const ChartSolid own(chart, memo);
    const Cover cover = cover_of(own.solid, divide(own.solid, for_surveys));
    all.points.insert(all.points.end(), cover.points.begin(), cover.points.end());
    all.bounds = merge(all.bounds, cover.bounds);
  }
  return all;
}

std::vector<Chart> unfolded(const Chart& chart) {
  Memo memo;
  const ChartSolid own(chart, memo);
  std::array<bool, 2> has_sign{};
  for (const MapCell& cell : divide(own.solid, for_tracing)) {
    for (unsigned i = 0; i < 9; ++i) {
      const Vec p = i < 8 ? Bounds::box(cell.centre - cell.half, cell.centre + cell.half).corner(i) : cell.centre;
      if (own.solid.occupancy(p, {}).high < 0)
        has_sign[chart.mapping.tangent_at(p).determinant() < 0 ? 1 : 0] = true;
    }
  }
  const auto cut = [&](const Node& by) {
    return Chart{Node(Combination{Operation::intersect, {chart.solid, by}}), chart.mapping};
  };
  const Chart bounded = chart.support ? cut(*chart.support) : chart;
  if (!has_sign[0] || !has_sign[1]) return {bounded};

  std::vector<Chart> parts;
  for (const double side : {1, -1}) {
    Formula half{chart.mapping.determinant(), 1.01 * own.solid.bounds.reach()};
    half.expression.value = half.expression.graph.linear(half.expression.value, side);
    const Paint unstated{.front = own.program.materials[0], .back = own.program.materials[0], .unstated = true};
    const Node by(std::make_shared<const Formula>(std::move(half)), unstated);
    parts.push_back({Node(Combination{Operation::intersect, {bounded.solid, by}}), chart.mapping});
  }
  return parts;
}

}  // namespace beltrace
