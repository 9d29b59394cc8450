#include "trace/mesh_hit.h"

#include "trace/error_budget.h"

namespace beltrace {
namespace {

Vec blend(const std::vector<Vec3<float>>& values, const Mesh::Triangle& t, double u, double v) {
  return values[t[0]].as<double>() * (1 - u - v) + values[t[1]].as<double>() * u + values[t[2]].as<double>() * v;
}

/// v goes once round, from the frame's x.
float turn_about(const Vec& offset, const Quaternion& frame) {
  const Vec local = rotate(offset, conjugate(frame));
  return static_cast<float>(0.5 + atan2(-local.y, -local.x) / (2 * pi));
}

MeshHit cap_hit(const Mesh& mesh, uint32_t disc, const Vec& near, VertexAttributes* attributes) {
  const Strand& strand = mesh.strands[disc / 2];
  const uint32_t vertex = strand.end(disc % 2);
  const Vec centre = mesh.position(vertex), normal = mesh.outwards(strand, disc % 2);
  const Vec position = near - normal * dot(near - centre, normal);
  if (attributes != nullptr) {
    *attributes = mesh.attributes(vertex);
    attributes->uv.y = turn_about(near - centre, mesh.frame(vertex));
  }
  return {position, normal, normal, {centre, position, position}};
}

MeshHit knuckle_hit(const Mesh& mesh, uint32_t knuckle, const Vec& near, VertexAttributes* attributes) {
  const uint32_t vertex = mesh.knuckles[knuckle];
  const Vec centre = mesh.position(vertex), normal = (near - centre) / max(length(near - centre), budget::tiny);
  const Vec position = centre + normal * mesh.radii[vertex];
  if (attributes != nullptr) {
    *attributes = mesh.attributes(vertex);
    attributes->uv.y = turn_about(normal, mesh.frame(vertex));
  }
  return {position, normal, normal, {centre, position, position}, budget::cone * mesh.radii[vertex]};
}

}  // namespace

MeshHit triangle_hit(const Mesh& mesh, uint32_t triangle, float u, float v) {
  const Mesh::Triangle& t = mesh.triangles[triangle];
  return {blend(mesh.positions, t, u, v),
          mesh.area_vector(t),
          mesh.normals.empty() ? Vec() : blend(mesh.normals, t, u, v),
          {mesh.position(t[0]), mesh.position(t[1]), mesh.position(t[2])}};
}

Vec rest_point(const Mesh& mesh, uint32_t triangle, float u, float v) {
  return blend(mesh.rest.empty() ? mesh.positions : mesh.rest, mesh.triangles[triangle], u, v);
}

MeshHit strand_hit(const Mesh& mesh, uint32_t primitive, const Vec& near, VertexAttributes* attributes) {
  if (const uint32_t part = primitive >> MeshHit::part_shift; part != MeshHit::triangle_or_link) {
    const uint32_t number = primitive - (part << MeshHit::part_shift);
    return (part == MeshHit::cap ? cap_hit : knuckle_hit)(mesh, number, near, attributes);
  }
  const uint32_t first = mesh.links[primitive];
  const Vec from = mesh.position(first), to = mesh.position(first + 1);
  const double size = length(to - from);
  const Vec axis = (to - from) / size;

  // The ball that touches a cone at a point is further along, by the slope of its side.
  const double sine = clamp((mesh.radii[first + 1] - mesh.radii[first]) / size, -0.99, 0.99);
  const double along =
      dot(near - from, axis) + length(cross(near - from, axis)) * sine / std::sqrt(1 - sine * sine);
  const double share = clamp(along / size, 0, 1);
  const Vec centre = mix(from, to, share);
  const double radius = mix<double>(mesh.radii[first], mesh.radii[first + 1], share);
  const Vec normal = (near - centre) / max(length(near - centre), budget::tiny);

  // The links stand for a smooth curve, except at a corner or a round end.
  constexpr double smooth_cosine = 0.98;
  const Quaternion start = mesh.frame(first), end = mesh.frame(first + 1);
  const Quaternion frame = normalize(mix(start, end, share));
  const Vec tangent = rotate(z_axis, frame);
  const double lean = dot(normal, tangent) + sine;
  const bool is_smooth = min(dot(rotate(z_axis, start), axis), dot(rotate(z_axis, end), axis)) > smooth_cosine &&
                         abs(dot(normal, axis) + sine) <= length(tangent - axis) + budget::cone_lean;
  if (attributes != nullptr) {
    *attributes = between(mesh.attributes(first), mesh.attributes(first + 1), static_cast<float>(share));
    attributes->uv.y = turn_about(normal, frame);
  }
  const Vec position = centre + normal * radius;
  const double blur = min(budget::cone * (square(size) / radius + radius), radius / 2);
  return {position, normal, is_smooth ? normal - tangent * lean : normal, {from, to, position}, blur};
}

void MeshLook::describe(const Rays& rays, size_t ray, double entry, Surfaces& surfaces) const {
  const uint32_t primitive = rays.triangle[ray];
  const float u = rays.u[ray], v = rays.v[ray];
  const bool on_strand = !mesh->strands.empty();
  const Vec direction = rays.direction.get(ray);
  const MeshHit hit = on_strand ? strand_hit(*mesh, primitive,
                                             to_local.point(rays.origin.get(ray) + direction * rays.distance[ray]),
                                             textured ? &surfaces.attributes[ray] : nullptr)
                                : triangle_hit(*mesh, primitive, u, v);
  const auto unit_or = [](const Vec& v, const Vec& fallback) {
    const double size = length(v);
    return size > 0 ? v * (1 / size) : fallback;
  };

  const Vec gradient = to_local.pull_back(hit.normal);
  const Vec normal = unit_or(gradient, -direction) * (entry * dot(gradient, direction) > 0 ? -1 : 1);
  const Vec smooth = unit_or(to_local.pull_back(hit.shading_normal), normal);
  double farthest2 = 0;
  for (const Vec& corner : hit.corners) farthest2 = max(farthest2, length_squared(to_world.vector(corner)));
  double margin = budget::triangle * max(largest(abs(to_world.offset)), std::sqrt(farthest2));
  // A hit on a strand is placed by its ray, and so may be a little within the next link.
  if (on_strand) margin += hit.blur / max(length(gradient), budget::tiny) + budget::least_step * rays.distance[ray];

  surfaces.position.set(ray, to_world.point(hit.position));
  surfaces.normal.set(ray, normal);
  surfaces.shading_normal.set(ray, smooth * sign(dot(smooth, normal)));
  surfaces.margin[ray] = static_cast<float>(margin);
  const bool from_behind = !on_strand && entry == 0 && dot(normal, direction) > 0;
  surfaces.material[ray] = from_behind ? back : front;
  if (!textured) return;
  surfaces.rest.set(ray, (on_strand ? hit.position : rest_point(*mesh, primitive, u, v)) + mesh->origin);
  if (on_strand) return;
  const auto corner = [&](size_t i) { return mesh->attributes(mesh->triangles[primitive][i], from_behind); };
  surfaces.attributes[ray] = within(corner(0), corner(1), corner(2), u, v);
}

}  // namespace beltrace
