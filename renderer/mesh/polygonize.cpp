#include "mesh/polygonize.h"

#include <algorithm>

#include "field/cover.h"
#include "field/evaluator.h"
#include "mesh/decimate.h"
#include "mesh/deform_mesh.h"
#include "mesh/formats/soup.h"

namespace beltrace {
namespace {

using Field = Evaluator<Dual<double>>;

/// To first order. Nothing is known where it is not finite.
double distance_at(Field& field, const Vec& p) {
  const auto [value, gradient] = field(Dual<double>::coordinates(p));
  return abs(value) / length(gradient);
}

/// How far the triangles' middles are from the surface. The worst few in a thousand are at singular points, or
/// where surfaces meet at a sliver of an angle, and no cell size would bring them in.
double error_of(const Mesh& mesh, Field& field, const Progress& progress) {
  std::vector<double> errors{0};
  for (const auto& [a, b, c] : mesh.triangles) {
    progress.poll_seldom();
    const double error =
        distance_at(field, (mesh.position(a) + mesh.position(b) + mesh.position(c)) / 3 + mesh.origin);
    if (std::isfinite(error)) errors.push_back(error);
  }
  const auto nearly_worst = errors.begin() + static_cast<long>(errors.size() * 997 / 1000);
  std::nth_element(errors.begin(), nearly_worst, errors.end());
  return *nearly_worst;
}

/// Along each axis, the widest cell that can miss no part. A plate needs thin cells only across it. It is 0 where
/// the shape is not known.
Vec widest_cell(const Node& node, const Transform& to_node) {
  if (!node.deformations.empty()) return {};
  Vec cell = splat(infinity);
  for (const Node& member : node.members())
    cell = min(cell, widest_cell(member, member.transform.inverse() * to_node));
  const auto* primitive = std::get_if<Primitive>(&node.content);
  if (primitive == nullptr) return node.members().empty() ? Vec() : cell;
  const Transform to_shape = primitive->placement.inverse() * to_node;
  if (!primitive->solid.traits().convex) return splat(primitive->solid.thinnest() / to_shape.stretch() / 2);
  const Bounds bounds = primitive->solid.bounds();
  for (int slab = 0; slab < 3; ++slab) {
    const Vec normal = abs(to_shape.rows[slab]);
    const double half = (bounds.high - bounds.low)[slab] / length(normal) / 2;
    for (int axis = 0; axis < 3; ++axis)
      cell[axis] = min(cell[axis], half * largest(normal) / max(normal[axis], 1e-30));
  }
  return cell;
}

/// Refines the grid until the mesh is within the tolerance; and while that is cheap, until its walls are whole,
/// which is when few are pinched or its Euler characteristic has settled.
Mesh fine_contour(const Program& program, Field& field, ContourGrid& grid, double tolerance,
                  const Progress& progress) {
  constexpr size_t cheap_triangles = 600'000;
  constexpr size_t triangles_a_pinch = 5000;  // A feather edge has a few on any grid.
  for (std::optional<int64_t> euler_before;;) {
    auto [mesh, pinches] = contour(program, grid, progress);
    drop_crumbs(mesh, min(tolerance, smallest(grid.cell) / 2));
    const double cell = largest(grid.cell), error = error_of(mesh, field, progress);
    const int64_t euler = std::ssize(mesh.positions) - std::ssize(mesh.triangles) / 2;
    const bool is_pinched = std::exchange(euler_before, euler) != euler &&
                            pinches * triangles_a_pinch > mesh.triangles.size() &&
                            mesh.triangles.size() < cheap_triangles;
    // The error goes as the square of the cell, and is under the cell itself.
    const bool strays = error > tolerance && cell > 2 * tolerance;
    if (!strays && (!is_pinched || cell < tolerance / 4)) return std::move(mesh);
    grid.cell = min(grid.cell, splat(cell * (strays ? clamp(0.9 * std::sqrt(tolerance / error), 0.3, 0.7) : 0.7)));
  }
}

DeformChain chain_of(const Node& node) {
  DeformChain chain;
  for (const auto& step : node.deformations) chain.push_back({{}, step.deformation});
  return chain;
}

/// How much its maps magnify, over all but a little of the solid.
double magnification(const Node& node) {
  if (!has_own_map(node)) return 1;
  const std::vector<Vec> surface = cover_of(node).points;
  const double step = 1e-4 * node.rest_bounds.tightest_ball().radius;
  std::vector<double> stretches{0};
  for (size_t i = 0; i < surface.size(); i += 1 + surface.size() / 256) {
    const auto moved = [&](const Vec& way) { return node.place(surface[i] + way * step) - node.place(surface[i]); };
    const Transform jacobian =
        node.transform.inverse() * Transform::frame({moved(x_axis), moved(y_axis), moved(z_axis)});
    stretches.push_back(max(jacobian.stretch() / step, 0));
  }
  std::ranges::sort(stretches);
  return max(stretches[stretches.size() * 19 / 20], 1e-30);
}

/// For each vertex, which material it has.
std::vector<uint32_t> materials_at(const Mesh& mesh, const Program& program, Field& field) {
  std::vector<uint32_t> all;
  for (uint32_t i = 0; i < mesh.positions.size(); ++i) {
    field(Dual<double>::coordinates(mesh.position(i) + mesh.origin));
    const Part& part = program.parts[to_index(field.tags()->part)];
    all.push_back(field.tags()->side < 0 ? part.back : part.front);
  }
  return all;
}

}  // namespace

Mesh polygonize(const Node& node, double tolerance, bool to_be_painted, const Progress& progress) {
  Node rest = node;
  rest.deformations.clear();
  const Program program = compile(rest);
  if (program.code.empty()) return {};
  Field field(program, 1);

  const bool is_deformed = !node.deformations.empty();
  const double share = is_deformed ? tolerance / 2 / magnification(node) : tolerance;
  const double radius = rest.rest_bounds.tightest_ball().radius;
  const Vec widest = min(max(widest_cell(rest, {}), splat(program.thinnest / 2)), splat(radius / 24));
  ContourGrid grid{rest.rest_bounds, widest, is_deformed ? Vec() : origin_for(rest.rest_bounds), share / 2};
  Mesh mesh = fine_contour(program, field, grid, share, progress);

  const bool is_textured = to_be_painted && std::ranges::any_of(program.parts, &Part::textured);
  decimate(mesh,
           {.tolerance = min(0.8 * share, program.thinnest / 10),
            .longest_edge = is_deformed || is_textured ? radius / 16 : infinity,
            .regions = to_be_painted ? materials_at(mesh, program, field) : std::vector<uint32_t>(),
            .distance = [&](const Vec& p) { return distance_at(field, p + grid.origin); }},
           progress);
  return is_deformed ? deform(mesh, chain_of(node), tolerance / 2) : mesh;
}

std::vector<Vec3<float>> true_normals(const Mesh& mesh, const Node& node, const Progress& progress) {
  if (mesh.triangles.empty()) return {};
  // A forward map has no inverse, so its normals are found on the undeformed solid.
  const bool is_carried = std::ranges::any_of(node.deformations, [](const Node::Deformed& step) {
    const auto* map = std::get_if<Map>(&step.deformation);
    return map != nullptr && map->forward_formulas() != nullptr;
  });
  const DeformChain chain = chain_of(node);
  const Program program = compile(is_carried ? Node(node.content, node.paint) : node);
  Field field(program, 1);
  const auto place_of = [&](uint32_t vertex) {
    return is_carried ? mesh.rest[vertex].as<double>() : mesh.position(vertex);
  };
  const auto normal_at = [&](const Vec& p) {
    const Vec normal = normalize(field(Dual<double>::coordinates(p + mesh.origin)).gradient);
    return is_carried ? carried_normal(chain, p, normal) : normal;
  };
  std::vector<Vec> at_vertices;
  for (uint32_t i = 0; i < mesh.positions.size(); ++i) at_vertices.push_back(normal_at(place_of(i)));

  std::vector<Vec3<float>> all;
  for (const Mesh::Triangle& t : mesh.triangles) {
    progress.poll_seldom();
    const Vec middle = (place_of(t[0]) + place_of(t[1]) + place_of(t[2])) / 3;
    const Vec flat = mesh.area_vector(t) / max(length(mesh.area_vector(t)), 1e-300);
    for (const uint32_t corner : t) {
      // The vertex's own is taken if it is much the same, so that neighbours share it.
      const Vec within = normal_at(mix(place_of(corner), middle, 0.2));
      const double side = is_carried ? sign(dot(within, flat)) : 1;
      const Vec own = dot(within, flat) * side > 0.7 ? within * side : flat, shared = at_vertices[corner] * side;
      all.push_back((dot(shared, own) > 0.995 ? shared : own).as<float>());
    }
  }
  return all;
}

}  // namespace beltrace
