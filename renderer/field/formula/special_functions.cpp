#include "field/formula/special_functions.h"

#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "field/formula/spline_table.h"
#include "field/formula/symbolic.h"
#include "field/grids/grid.h"

namespace beltrace {
namespace {

/// An argument that is the same all over space.
double order_of(const Graph& graph, Graph::Id id, std::string_view what, double least, double most, bool is_whole) {
  const double order = graph.constant_value(id).value_or(std::nan(""));
  const double whole = std::round(order);
  if (order >= least && order <= most && abs(order - whole) < 1e-9) return whole;
  if (order >= least && order <= most && !is_whole) return order;
  throw InputError(fmt::format("{} must be a {}number from {} to {} that does not vary in space", what,
                               is_whole ? "whole " : "", least + 0.0, most));
}

Symbolic applied(Op op, const Symbolic& a) { return {*a.graph, a.graph->apply(op, a.id)}; }

SplineTable::Shared table_of(const std::function<double(double)>& function, double from, double to) {
  return SplineTable::fit([&](double x, std::span<double> out) { out[0] = function(x); }, {from, to},
                          std::array{2e-8})[0];
}

/// Up to here a Bessel function is read from a table. Beyond, Hankel's series is as good.
constexpr double bessel_reach = 400;

/// Of J(x) over x to the fractional part of the order, which is smooth through 0.
SplineTable::Shared bessel_table(double order) {
  static std::mutex guard;
  static std::map<double, SplineTable::Shared> known;
  const std::lock_guard lock(guard);
  if (known.size() > 200) known.clear();
  SplineTable::Shared& table = known[order];
  const auto smooth_part = [whole = floor(order), order](double x) {
    const double size = max(abs(x), 1e-9);
    return std::cyl_bessel_j(order, size) / std::pow(size, order - whole) * std::pow(sign(x), whole);
  };
  if (!table) table = table_of(smooth_part, -1, bessel_reach);
  return table;
}

Symbolic hankel_series(double order, const Symbolic& x) {
  const Symbolic per_x = applied(Op::reciprocal, x), ratio = per_x * bessel_reach;
  std::vector<double> terms{1};  // At the table's end.
  for (double k = 1; abs(terms.back()) > 1e-7; ++k)
    terms.push_back(terms.back() * (4 * square(order) - square(2 * k - 1)) / (8 * k * bessel_reach));
  std::array<Symbolic, 2> even_and_odd;
  for (size_t k = terms.size(); k-- > 0;) even_and_odd[k % 2] = terms[k] - even_and_odd[k % 2] * square(ratio);
  const auto [sine, cosine] = sin_cos(x - (order / 2 + 0.25) * pi);
  return sqrt(per_x * (2 / pi)) * (even_and_odd[0] * cosine - even_and_odd[1] * ratio * sine);
}

constexpr int noise_samples = 96;
constexpr double noise_samples_a_unit = 3;

/// White noise, with its finest and its coarsest waves taken out.
std::shared_ptr<const SampledGrid> make_noise() {
  constexpr int n = noise_samples;
  Samples samples(splat(n));
  const auto each = [&](const auto& set) {
    for (int i = 0; i < n * n * n; ++i) set(*samples.at(i % n, i / n % n, i / (n * n)), i);
  };
  std::mt19937 engine(1);  // The standard fixes its numbers.
  each([&](float& x, int) { x = static_cast<float>(engine() >> 8U) * 0x1p-23F - 1; });
  std::vector<float> next(size_t{n} * n * n), sharper;
  for (int pass = 0; pass < 18; ++pass) {
    if (pass == 12) sharper = next;
    samples.fill_margins(true);
    const long step = samples.stride(pass % 3);
    each([&](const float& x, int i) { next[i] = ((&x)[-step] + 2 * x + (&x)[step]) / 4; });
    each([&](float& x, int i) { x = next[i]; });
  }
  double variance = 0;
  each([&](float& x, int i) { variance += square(x = sharper[i] - 0.7F * x) / (n * n * n); });
  each([&](float& x, int) { x = static_cast<float>(x / std::sqrt(variance)); });
  return std::make_shared<const SampledGrid>(std::move(samples), Interpolation::cubic, true);
}

}  // namespace

// The recurrence is over the normalised functions, which stay near 1. Their factor of sinᵐ θ goes with the azimuth,
// as a power of x + iy, so there is no seam and no pole on the axis.
Graph::Id spherical_harmonic(Expression& e, Function::Arguments a) {
  Graph& graph = e.graph;
  const double l = order_of(graph, a[0], "ylm's l", 0, 30, true), m = order_of(graph, a[1], "ylm's m", -l, l, true);
  const Vec3<Symbolic> p = Symbolic::coordinates(graph);
  const Vec3<Symbolic> unit = p * applied(Op::reciprocal, sqrt(length_squared(p) + 1e-30));
  Symbolic cosine = 1, sine = 0, before = 0, legendre = std::sqrt((m == 0 ? 1 : 2) / (4 * pi));
  for (double k = 1; k <= abs(m); ++k) {
    const Symbolic real = cosine * unit.x - sine * unit.y;
    sine = sine * unit.x + cosine * unit.y;
    cosine = real;
    legendre = legendre * std::sqrt(1 + 0.5 / k);
  }
  const auto weight = [&](double k) { return std::sqrt((k * k - m * m) / abs(4 * k * k - 1)); };
  for (double k = abs(m) + 1; k <= l; ++k)
    before = std::exchange(legendre, (unit.z * legendre - before * weight(k - 1)) * (1 / weight(k)));
  return (legendre * (m < 0 ? sine : cosine)).in(graph);
}

Graph::Id laguerre(Expression& e, Function::Arguments a) {
  const double n = order_of(e.graph, a[0], "laguerre's n", 0, 30, true);
  const Symbolic shift = Symbolic(e.graph, a[1]) - Symbolic(e.graph, a[2]), alpha(e.graph, a[1]);
  Symbolic before = 0, value = 1;
  for (double k = 0; k < n; ++k)
    before = std::exchange(value, ((shift + (2 * k + 1)) * value - (alpha + k) * before) * (1 / (k + 1)));
  return value.in(e.graph);
}

Graph::Id bessel_j(Expression& e, Function::Arguments a) {
  Graph& graph = e.graph;
  const double given = order_of(graph, a[0], "besselj's n", -50, 50, false), order = abs(given);
  const bool is_whole = order == floor(order), is_odd = std::fmod(order, 2) == 1;
  if (!is_whole) order_of(graph, a[0], "a fractional n of besselj", 0, 50, false);
  const double flip = is_odd && given < 0 ? -1 : 1;
  if (const auto x = graph.constant_value(a[1]); x && std::isfinite(*x)) {
    const double side = *x >= 0 ? 1 : is_odd ? -1 : is_whole ? 1 : std::nan("");
    return graph.constant(flip * side * std::cyl_bessel_j(order, abs(*x)));
  }
  const Symbolic x(graph, a[1]), size = applied(Op::abs, x);
  Symbolic near = look_up(bessel_table(order), min(size, bessel_reach));
  if (!is_whole) {
    if (!graph.never_negative(x.id)) e.domain.push_back(x.id);
    near = near * Symbolic(graph, power(e, size.id, graph.constant(order - floor(order))));
  }
  const Symbolic far_share = clamp(size - (bessel_reach - 2), 0, 1);
  const Symbolic far = hankel_series(order, max(size, bessel_reach - 2));
  const Symbolic value = near * (1 - far_share) + far * far_share;
  return (is_odd ? value * applied(Op::sign, x) * flip : value).in(graph);
}

Graph::Id error_function(Expression& e, Function::Arguments a) {
  constexpr double reach = 4.5;  // Beyond, it is within 10⁻⁹ of ±1.
  if (const auto x = e.graph.constant_value(a[0])) return e.graph.constant(std::erf(*x));
  static const SplineTable::Shared table = table_of([](double x) { return std::erf(x); }, -reach, reach);
  return look_up(table, clamp(Symbolic(e.graph, a[0]), -reach, reach)).id;
}

// The table has a deviation of 1, and s / √(s² + 4) keeps it within ±1.
Graph::Id noise(Expression& e, Function::Arguments a) {
  static const std::shared_ptr<const SampledGrid> table = make_noise();
  Graph& graph = e.graph;
  std::array<Graph::Id, 3> place{};
  std::ranges::transform(a, place.begin(), [&](Graph::Id id) { return graph.linear(id, noise_samples_a_unit); });
  const Symbolic sample(graph, graph.look_up(table, place));
  return (sample * applied(Op::reciprocal, sqrt(square(sample) + 4))).id;
}

}  // namespace beltrace
