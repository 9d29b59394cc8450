#include "mesh/sweep.h"

namespace beltrace {
namespace {

/// A point of the cross-section. Successive ones go anticlockwise about z.
struct Spoke {
  Vec offset, normal;
  double v;
};

void add_vertex(Mesh& mesh, const Station& station, const Spoke& spoke, double u) {
  mesh.positions.push_back((station.position + rotate(spoke.offset, station.frame)).as<float>());
  mesh.normals.push_back(rotate(spoke.normal, station.frame).as<float>());
  mesh.uvs.push_back({static_cast<float>(u), static_cast<float>(spoke.v)});
}

/// Joins the last two rows of vertices.
void stitch(Mesh& mesh, size_t row_size) {
  const auto n = static_cast<uint32_t>(row_size);
  const auto end = static_cast<uint32_t>(mesh.positions.size());
  for (uint32_t i = end - 2 * n; i + 1 < end - n; ++i) {
    for (const Mesh::Triangle& t : {Mesh::Triangle{i, i + 1, i + n + 1}, Mesh::Triangle{i, i + n + 1, i + n}}) {
      if (length_squared(mesh.area_vector(t)) > 0) mesh.triangles.push_back(t);
    }
  }
}

/// A fan from the spine to the section. `facing` is -1 at the start and 1 at the end.
void add_cap(Mesh& mesh, const Station& station, std::span<const Spoke> section, double facing) {
  for (const double reach : {facing > 0 ? 1.0 : 0.0, facing > 0 ? 0.0 : 1.0}) {
    for (const Spoke& spoke : section)
      add_vertex(mesh, station, {spoke.offset * reach, z_axis * facing, spoke.v}, max(facing, 0));
  }
  stitch(mesh, section.size());
}

Mesh sweep(std::span<const Station> stations, std::span<const Spoke> section, bool closed) {
  Mesh mesh;
  if (stations.size() < 2) return mesh;
  std::vector<double> lengths{0};
  for (size_t i = 1; i < stations.size(); ++i) {
    lengths.push_back(lengths.back() + length(stations[i].position - stations[i - 1].position));
  }
  for (size_t i = 0; i < stations.size(); ++i) {
    for (const Spoke& spoke : section)
      add_vertex(mesh, stations[i], spoke, lengths[i] / max(lengths.back(), 1e-300));
    if (i > 0) stitch(mesh, section.size());
  }
  if (!closed) {
    add_cap(mesh, stations.front(), section, -1);
    add_cap(mesh, stations.back(), section, 1);
  }
  return mesh;
}

/// `slope` is how fast the radius falls along z.
std::vector<Spoke> circle(double radius, double slope = 0, int sides = round_sides) {
  std::vector<Spoke> section;
  for (int i = 0; i <= sides; ++i) {
    const auto [sine, cosine] = sin_cos(2 * pi * (i % sides) / sides);
    section.push_back({Vec{cosine, sine, 0} * radius, normalize(Vec{cosine, sine, slope}), 1.0 * i / sides});
  }
  return section;
}

}  // namespace

Mesh tube(std::span<const Station> stations, double radius, bool closed, int sides) {
  return sweep(stations, circle(radius, 0, sides), closed);
}

Mesh ball(const Vec& centre, double radius, int sides) {
  Mesh mesh;
  const int rows = (sides + 1) / 2;
  for (int row = 0; row <= rows; ++row) {
    const double height = -std::cos(pi * row / rows);
    for (const Spoke& spoke : circle(row % rows == 0 ? 0 : std::sin(pi * row / rows), 0, sides)) {
      const Vec normal = spoke.offset + z_axis * height;
      add_vertex(mesh, {centre, {}}, {normal * radius, normal, spoke.v}, 1.0 * row / rows);
    }
    if (row > 0) stitch(mesh, sides + 1);
  }
  return mesh;
}

Mesh ribbon_half(std::span<const Station> stations, double width, double thickness, double side, bool closed) {
  const Vec across = x_axis * (side * width / 2);
  const Vec up = y_axis * (side * thickness / 2);
  const auto spoke = [&](const Vec& offset, const Vec& normal) {
    return Spoke{offset, normal * side, 0.5 + offset.x / width};
  };
  std::vector<Spoke> section{spoke(across, x_axis), spoke(across + up, x_axis)};
  // A twisted face is a helicoid, which one quad across would crease.
  constexpr int strips = 8;
  for (int i = 0; i <= strips; ++i) section.push_back(spoke(across * (1 - 2.0 * i / strips) + up, y_axis));
  section.insert(section.end(), {spoke(up - across, -x_axis), spoke(-across, -x_axis)});
  Mesh mesh = sweep(stations, section, closed);

  // Off the spine, a helicoid's normal leans along it.
  const size_t n = section.size();
  for (size_t i = 0; i < stations.size() && stations.size() > 1; ++i) {
    for (size_t k = 2; k + 2 < n; ++k) {
      const auto at = [&](size_t row) { return mesh.position(static_cast<uint32_t>(row * n + k)); };
      const Vec run = at(std::min(i + 1, stations.size() - 1)) - at(i > 0 ? i - 1 : 0);
      const Vec normal = cross(run, rotate(x_axis * side, stations[i].frame));
      if (length(normal) > 0) mesh.normals[i * n + k] = normalize(normal).as<float>();
    }
  }
  return mesh;
}

Mesh arrow(const Vec& from, const Vec& to, double radius) {
  const Quaternion frame = Quaternion::between(z_axis, normalize(to - from));
  const double head = min(7 * radius, length(to - from) / 2);
  const double head_radius = 2.6 * radius;
  const std::array<Station, 2> shaft{{{from, frame}, {to - normalize(to - from) * head, frame}}};
  Mesh mesh = tube(shaft, radius, false);
  add_cap(mesh, shaft[1], circle(head_radius), -1);
  for (const Spoke& spoke : circle(head_radius, head_radius / head)) add_vertex(mesh, shaft[1], spoke, 1);
  for (const Spoke& spoke : circle(0, head_radius / head)) add_vertex(mesh, {to, frame}, spoke, 1);
  stitch(mesh, round_sides + 1);
  return mesh;
}

std::vector<Station> untwisted(std::span<const Vec> points) {
  std::vector<Station> stations;
  for (const Vec& p : points) {
    if (stations.empty() || length(p - stations.back().position) > 1e-7) stations.push_back({p, {}});
  }
  Quaternion frame;
  for (size_t i = 0; i < stations.size(); ++i) {
    const Vec run = stations[std::min(i + 1, stations.size() - 1)].position - stations[i > 0 ? i - 1 : 0].position;
    if (length(run) > 0) frame = Quaternion::between(rotate(z_axis, frame), normalize(run)) * frame;
    stations[i].frame = frame;
  }
  return stations;
}

void append(Mesh& to, const Mesh& more) {
  const auto first = static_cast<uint32_t>(to.positions.size());
  to.positions.insert(to.positions.end(), more.positions.begin(), more.positions.end());
  to.normals.insert(to.normals.end(), more.normals.begin(), more.normals.end());
  to.uvs.insert(to.uvs.end(), more.uvs.begin(), more.uvs.end());
  to.tints.insert(to.tints.end(), more.tints.begin(), more.tints.end());
  for (const auto& [a, b, c] : more.triangles) to.triangles.push_back({a + first, b + first, c + first});
}

}  // namespace beltrace
