#include "mesh/sweep.h"

namespace beltrace {
namespace {

/// A point of the cross-section, at `offset` + size · `spread`. Successive ones go anticlockwise about z.
struct Spoke {
  Vec spread, normal;
  double v;
  Vec offset{};
};

using Section = std::span<const Spoke>;

/// A vertex for each spoke. The size grows along the spine at an angle of `lean`, which is ±π/2 on a flat end.
void add_ring(Mesh& mesh, const Rib& rib, Section section, double lean = 0, double reach = 1) {
  const auto [sine, cosine] = sin_cos(lean);
  for (const Spoke& spoke : section) {
    const double rise = abs(lean) < pi / 2 ? sine * dot(spoke.spread, spoke.normal) : sine;
    const Vec point = (spoke.offset + spoke.spread * rib.size) * reach;
    mesh.positions.push_back((rib.position + rotate(point, rib.frame)).as<float>());
    mesh.normals.push_back(rotate(normalize(spoke.normal * cosine - z_axis * rise), rib.frame).as<float>());
    mesh.uvs.push_back({static_cast<float>(rib.u), static_cast<float>(spoke.v)});
    if (rib.tint) mesh.tints.push_back(*rib.tint);
  }
}

/// Joins the last two rings.
void stitch(Mesh& mesh, Section section) {
  const auto n = static_cast<uint32_t>(section.size());
  const auto end = static_cast<uint32_t>(mesh.positions.size());
  for (uint32_t i = end - 2 * n; i + 1 < end - n; ++i) {
    for (const Mesh::Triangle& t : {Mesh::Triangle{i, i + 1, i + n + 1}, Mesh::Triangle{i, i + n + 1, i + n}}) {
      const auto differ = [&](size_t a, size_t b) { return !(mesh.position(t[a]) == mesh.position(t[b])); };
      if (differ(0, 1) && differ(1, 2) && differ(2, 0)) mesh.triangles.push_back(t);
    }
  }
}

/// A fan from the spine to the section. `facing` is -1 at the start and 1 at the end.
void add_cap(Mesh& mesh, const Rib& rib, Section section, double facing) {
  for (const double reach : {facing > 0 ? 1.0 : 0.0, facing > 0 ? 0.0 : 1.0})
    add_ring(mesh, rib, section, -facing * pi / 2, reach);
  stitch(mesh, section);
}

/// Half a ball, likewise.
void add_dome(Mesh& mesh, Rib rib, Section section, double facing) {
  const size_t rows = (section.size() + 2) / 4;
  const Vec centre = rib.position;
  for (size_t row = 0; row <= rows; ++row) {
    const size_t from_rim = facing > 0 ? row : rows - row;
    const double latitude = pi / 2 * static_cast<double>(from_rim) / rows;
    rib.position = centre + rotate(z_axis, rib.frame) * (facing * rib.size * std::sin(latitude));
    add_ring(mesh, rib, section, -facing * latitude, from_rim < rows ? std::cos(latitude) : 0);
    if (row > 0) stitch(mesh, section);
  }
}

double turn_of(const Rib& a, const Rib& b) { return 2 * arc(a.frame, b.frame); }

/// At a corner the section swings round on the spot, which makes the outside of the corner round.
std::vector<Rib> with_round_corners(std::span<const Rib> ribs) {
  constexpr double step = 0.2;
  std::vector<Rib> all{ribs[0]};
  for (size_t i = 1; i < ribs.size(); ++i) {
    const double turn = turn_of(ribs[i - 1], ribs[i]);
    const bool is_corner =
        turn > 1.5 * step && length(ribs[i].position - ribs[i - 1].position) < 0.5 * ribs[i].size;
    const int steps = is_corner || turn > pi / 2 ? static_cast<int>(turn / step) + 1 : 1;
    for (int k = 1; k < steps; ++k) all.push_back(rib_between(ribs[i - 1], ribs[i], 1.0 * k / steps));
    all.push_back(ribs[i]);
  }
  return all;
}

/// Where the size has a corner or a step, each side gets a ring of its own, for its normals.
void add_walls(Mesh& mesh, std::span<const Rib> ribs, Section section) {
  const auto lean_before = [&](size_t i) {
    return atan2(ribs[i].size - ribs[i - 1].size, length(ribs[i].position - ribs[i - 1].position));
  };
  for (size_t i = 0; i < ribs.size(); ++i) {
    const double before = lean_before(std::max<size_t>(i, 1));
    const double after = lean_before(std::min(i + 1, ribs.size() - 1));
    const bool is_crease = abs(after - before) > 0.6;
    add_ring(mesh, ribs[i], section, is_crease ? before : (before + after) / 2);
    if (i > 0) stitch(mesh, section);
    if (is_crease) add_ring(mesh, ribs[i], section, after);
  }
}

std::vector<Spoke> circle(int sides) {
  std::vector<Spoke> section;
  for (int i = 0; i <= sides; ++i) {
    const auto [sine, cosine] = sin_cos(2 * pi * (i % sides) / sides);
    section.push_back({{cosine, sine, 0}, {cosine, sine, 0}, 1.0 * i / sides});
  }
  return section;
}

/// Off the spine, a helicoid's normal leans along it. The rings are those from the vertex `first` on.
void lean_normals(Mesh& mesh, size_t first, size_t ring_size) {
  const size_t rings = (mesh.positions.size() - first) / ring_size;
  for (size_t i = 0; i < rings; ++i) {
    const auto at = [&](size_t ring, size_t k) { return mesh.position(first + ring * ring_size + k); };
    const Vec across = at(i, 2) - at(i, ring_size - 3);
    for (size_t k = 2; k + 2 < ring_size; ++k) {
      // Each neighbour counts the more for being near, so that uneven steps give the tangent too.
      const Vec before = at(i, k) - at(i > 0 ? i - 1 : 0, k), after = at(std::min(i + 1, rings - 1), k) - at(i, k);
      const Vec run = before * (length_squared(after) + 1e-30) + after * (length_squared(before) + 1e-30);
      const Vec leaning = normalize(cross(run, across));
      Vec3<float>& normal = mesh.normals[first + i * ring_size + k];
      if (dot(leaning, normal.as<double>()) > 0.1) normal = leaning.as<float>();
    }
  }
}

}  // namespace

Rib rib_between(const Rib& a, const Rib& b, double share) {
  return {{mix(a.position, b.position, share), slerp(a.frame, b.frame, share)},
          mix(a.size, b.size, share),
          mix(a.u, b.u, share),
          a.tint && b.tint ? between(*a.tint, *b.tint, static_cast<float>(share)) : a.tint};
}

void measure_along(std::span<Rib> ribs) {
  for (size_t i = 0; i < ribs.size(); ++i)
    ribs[i].u = i > 0 ? ribs[i - 1].u + length(ribs[i].position - ribs[i - 1].position) : 0;
  for (Rib& rib : ribs) rib.u /= max(ribs.back().u, 1e-300);
}

void add_tube(Mesh& mesh, std::span<const Rib> ribs, Strand::Ends ends, int sides) {
  const std::vector<Spoke> section = circle(sides);
  add_walls(mesh, with_round_corners(ribs), section);
  if (ends == Strand::Ends::joined) return;
  for (const double facing : {-1, 1})
    (ends == Strand::Ends::flat ? add_cap(mesh, facing < 0 ? ribs.front() : ribs.back(), section, facing)
                                : add_dome(mesh, facing < 0 ? ribs.front() : ribs.back(), section, facing));
}

void add_ribbon_half(Mesh& mesh, std::span<const Rib> ribs, double thickness, double side, bool closed) {
  for (size_t i = 1; i < ribs.size(); ++i) {
    const bool goes_on = dot(rotate(z_axis, ribs[i - 1].frame), rotate(z_axis, ribs[i].frame)) > 0.9;
    if (!goes_on || turn_of(ribs[i - 1], ribs[i]) < 3) continue;
    add_ribbon_half(mesh, ribs.first(i), thickness, side, false);
    ribs = ribs.subspan(std::exchange(i, 0));
    closed = false;
  }
  if (ribs.size() < 2) return;

  const Vec up = y_axis * (side * thickness / 2);
  const auto spoke = [&](double across, const Vec& offset, const Vec& normal) {
    return Spoke{x_axis * (side * across / 2), normal * side, 0.5 + side * across / 2, offset};
  };
  std::vector<Spoke> section{spoke(1, {}, x_axis), spoke(1, up, x_axis)};
  // A twisted face is a helicoid, which one quad across would crease.
  constexpr int strips = 8;
  for (int i = 0; i <= strips; ++i) section.push_back(spoke(1 - 2.0 * i / strips, up, y_axis));
  section.insert(section.end(), {spoke(-1, up, -x_axis), spoke(-1, {}, -x_axis)});

  const size_t first = mesh.positions.size();
  add_walls(mesh, with_round_corners(ribs), section);
  lean_normals(mesh, first, section.size());
  if (closed) return;
  add_cap(mesh, ribs.front(), section, -1);
  add_cap(mesh, ribs.back(), section, 1);
}

Mesh arrow(const Vec& from, const Vec& to, double radius) {
  const Quaternion frame = Quaternion::between(z_axis, normalize(to - from));
  const Vec neck = to - normalize(to - from) * min(7 * radius, length(to - from) / 2);
  Mesh mesh;
  add_tube(mesh, std::array<Rib, 2>{{{{from, frame}, radius}, {{neck, frame}, radius, 1}}}, Strand::Ends::flat,
           round_sides);
  add_tube(mesh, std::array<Rib, 2>{{{{neck, frame}, 2.6 * radius, 1}, {{to, frame}, 0, 1}}}, Strand::Ends::flat,
           round_sides);
  return mesh;
}

void append(Mesh& to, const Mesh& more) {
  const auto first = static_cast<uint32_t>(to.positions.size());
  const auto join = [&](auto Mesh::*list) {
    (to.*list).insert((to.*list).end(), (more.*list).begin(), (more.*list).end());
  };
  std::apply([&](auto... lists) { (join(lists), ...); },
             std::tuple{&Mesh::positions, &Mesh::normals, &Mesh::uvs, &Mesh::tints, &Mesh::radii, &Mesh::frames});
  for (const auto& [a, b, c] : more.triangles) to.triangles.push_back({a + first, b + first, c + first});
  for (const uint32_t link : more.links) to.links.push_back(link + first);
  for (const uint32_t knuckle : more.knuckles) to.knuckles.push_back(knuckle + first);
  for (const auto& [start, last, ends, caps] : more.strands)
    to.strands.push_back({start + first, last + first, ends, caps});
}

}  // namespace beltrace
