#include "mesh/polygonize.h"

#include <algorithm>

#include "field/evaluator.h"
#include "mesh/deform_mesh.h"

namespace beltrace {
namespace {

/// How far the triangles' middles are from the surface. The worst few in a thousand are at singular points, or
/// where surfaces meet at a sliver of an angle, and no cell size would bring them in.
double error_of(const Mesh& mesh, const Program& program, const Progress& progress) {
  Evaluator<Dual<double>> field(program, 1);
  std::vector<double> errors{0};
  for (const auto& [a, b, c] : mesh.triangles) {
    progress.poll_seldom();
    const auto [value, gradient] =
        field(Dual<double>::coordinates((mesh.position(a) + mesh.position(b) + mesh.position(c)) / 3));
    if (const double error = abs(value) / length(gradient); std::isfinite(error)) errors.push_back(error);
  }
  const auto nearly_worst = errors.begin() + static_cast<long>(errors.size() * 997 / 1000);
  std::nth_element(errors.begin(), nearly_worst, errors.end());
  return *nearly_worst;
}

}  // namespace

Mesh polygonize(const Node& node, double tolerance, const Progress& progress) {
  Node rest = node;
  rest.deformations.clear();
  const Program program = compile(rest);
  if (program.code.empty()) return {};

  const double share = node.deformations.empty() ? tolerance : tolerance / 2;
  double cell = min(rest.rest_bounds.tightest_ball().radius / 24, program.thinnest / 2);
  Mesh mesh = contour(program, rest.rest_bounds, cell, progress);
  // The error goes as the square of the cell, and is under the cell itself.
  for (double error = error_of(mesh, program, progress); error > share && cell > 2 * share;
       error = error_of(mesh, program, progress)) {
    cell *= clamp(0.9 * std::sqrt(share / error), 0.3, 0.8);
    mesh = contour(program, rest.rest_bounds, cell, progress);
  }
  if (node.deformations.empty()) return mesh;
  DeformChain chain;
  for (const auto& step : node.deformations) chain.push_back({{}, step.deformation});
  return deform(mesh, chain, share);
}

}  // namespace beltrace
