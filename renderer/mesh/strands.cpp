#include "mesh/strands.h"

#include <fmt/format.h>

#include <algorithm>

#include "beltrace/error.h"

namespace beltrace {
namespace {

/// In radii. Embree's rounding goes as the square of this.
constexpr double longest_link = 128;
/// Likewise. It finds false hits on one that is a few floats long.
constexpr double shortest_link = 1e-3;

void add_vertex(Mesh& mesh, const Rib& rib) {
  const auto [x, y, z] = rib.frame.v.as<float>();
  mesh.positions.push_back(rib.position.as<float>());
  mesh.radii.push_back(static_cast<float>(rib.size));
  mesh.frames.push_back({static_cast<float>(rib.frame.w), x, y, z});
  mesh.uvs.push_back({static_cast<float>(rib.u), 0});
  if (rib.tint) mesh.tints.push_back(*rib.tint);
}

/// The plane of a flat end cuts each ball near it in a circle. One disc must cover them all, which it cannot where
/// the strand turns within its own radius.
Strand::Cap cap_of(const Mesh& mesh, const Strand& strand, size_t end) {
  const uint32_t tip = strand.end(end);
  const Vec outwards = mesh.outwards(strand, end);
  double radius = mesh.radii[tip];
  uint32_t depth = 0;
  for (double way = 0; way < 2 * mesh.radii[tip] && depth < strand.last - strand.first;) {
    const uint32_t before = end == 0 ? tip + depth : tip - depth;
    const uint32_t vertex = end == 0 ? tip + ++depth : tip - ++depth;
    const Vec offset = mesh.position(vertex) - mesh.position(tip);
    const double height = -dot(offset, outwards);
    const Vec link = mesh.position(vertex) - mesh.position(before);
    way += length(link);
    if (height < -1e-3 * radius) return {};
    if (height < mesh.radii[vertex])
      radius =
          max(radius, length(offset + outwards * height) + std::sqrt(square(mesh.radii[vertex]) - square(height)));
    if (depth == 1 && length(link) > 1e-2 * radius) radius *= length(link) / max(abs(dot(link, outwards)), 1e-30);
    if (height > mesh.radii[vertex]) break;
  }
  return radius <= 1.1 * mesh.radii[tip] ? Strand::Cap{static_cast<float>(radius), depth} : Strand::Cap();
}

/// A ray that is parallel to a link misses it in Embree, with the balls at its ends. So those are given again,
/// where more than `allowed` of them shows.
void add_knuckles(Mesh& mesh, const Strand& strand, std::span<const uint32_t> links, double allowed) {
  for (const size_t end : {0, 1}) {
    if (strand.caps[end].depth == 0) mesh.knuckles.push_back(strand.end(end));
  }
  const auto along = [&](uint32_t link) { return normalize(mesh.position(link + 1) - mesh.position(link)); };
  for (size_t i = 1; i < links.size(); ++i) {
    const bool is_cut =
        links[i] < strand.first + strand.caps[0].depth || links[i] + strand.caps[1].depth > strand.last;
    if (!is_cut && 1 - dot(along(links[i - 1]), along(links[i])) > allowed) mesh.knuckles.push_back(links[i]);
  }
}

}  // namespace

Bounds Mesh::bounds() const {
  Bounds result;
  for (uint32_t i = 0; i < positions.size() && strands.empty(); ++i) result.include(position(i));
  if (strands.empty()) return result;
  for (const Strand& strand : strands) {
    for (uint32_t i = strand.first; i <= strand.last; ++i) {
      // Near a flat end it reaches only as far as its discs, so that it can stand on a floor.
      const bool is_cut = i < strand.first + strand.caps[0].depth || i + strand.caps[1].depth > strand.last;
      const Vec tangent = is_cut ? rotate(z_axis, normalize(frame(i))) : Vec();
      const Vec squares = max(splat(1.0) - tangent * tangent, Vec());
      const Vec half = Vec{sqrt(squares.x), sqrt(squares.y), sqrt(squares.z)} * radii[i];
      result.low = min(result.low, position(i) - half);
      result.high = max(result.high, position(i) + half);
    }
  }
  result.ball = {};
  for (uint32_t i = 0; i < positions.size(); ++i)
    result.ball.radius = max(result.ball.radius, length(position(i)) + radii[i]);
  return result;
}

void add_strand(Mesh& mesh, std::span<const Rib> ribs, Strand::Ends ends, double allowed) {
  Strand strand{static_cast<uint32_t>(mesh.positions.size()), 0, ends};
  const size_t links_before = mesh.links.size();
  const auto go_to = [&](const Rib& rib) {
    const auto last = static_cast<uint32_t>(mesh.positions.size() - 1);
    add_vertex(mesh, rib);
    if (length(mesh.position(last + 1) - mesh.position(last)) > shortest_link * rib.size) {
      mesh.links.push_back(last);
    } else if (&rib != &ribs.back()) {
      mesh.positions.back() = mesh.positions[last];
    }
  };
  add_vertex(mesh, ribs[0]);
  for (size_t i = 1; i < ribs.size(); ++i) {
    const double radii = length(ribs[i].position - ribs[i - 1].position) / max(ribs[i - 1].size, ribs[i].size);
    const int steps = 1 + static_cast<int>(min(radii / longest_link, 64));
    for (int step = 1; step < steps; ++step) go_to(rib_between(ribs[i - 1], ribs[i], 1.0 * step / steps));
    go_to(ribs[i]);
  }
  const bool is_ball = mesh.links.size() == links_before;
  if (is_ball) {  // Its skin needs two ribs.
    Rib beside = ribs.back();
    beside.position += rotate(z_axis, beside.frame) * (1e-4 * beside.size + 1e-6 * length(beside.position));
    add_vertex(mesh, beside);
    strand.ends = Strand::Ends::round;
    mesh.knuckles.push_back(strand.first);
  }
  strand.last = static_cast<uint32_t>(mesh.positions.size() - 1);
  if (strand.ends == Strand::Ends::flat) strand.caps = {cap_of(mesh, strand, 0), cap_of(mesh, strand, 1)};
  if (!is_ball) add_knuckles(mesh, strand, std::span(mesh.links).subspan(links_before), allowed);
  mesh.strands.push_back(strand);
}

// Where the radius r grows at a slope m, balls stand out from the discs by about r·m²/2.
bool suits_a_strand(std::span<const Rib> ribs, double allowed) {
  for (size_t i = 1; i < ribs.size(); ++i) {
    const Rib &a = ribs[i - 1], &b = ribs[i];
    if (max(a.size, b.size) * square(b.size - a.size) > allowed * length_squared(b.position - a.position))
      return false;
  }
  return true;
}

std::vector<Rib> untwisted(std::vector<Rib> ribs) {
  const auto coincide = [](const Rib& a, const Rib& b) { return length(a.position - b.position) <= 1e-5 * a.size; };
  ribs.erase(std::unique(ribs.begin(), ribs.end(), coincide), ribs.end());
  Quaternion frame;
  for (size_t i = 0; i < ribs.size(); ++i) {
    const Vec run = ribs[std::min(i + 1, ribs.size() - 1)].position - ribs[i > 0 ? i - 1 : 0].position;
    ribs[i].frame = frame = length(run) > 0 ? transported(frame, normalize(run)) : frame;
  }
  measure_along(ribs);
  return ribs;
}

Mesh skinned(const Mesh& mesh, double tolerance) {
  const double allowed = tolerance * mesh.bounds().tightest_ball().radius;
  const size_t domes = std::ranges::count(mesh.strands, Strand::Ends::round, &Strand::ends);
  const auto triangles_with = [&](size_t sides) { return sides * (2 * mesh.positions.size() + sides * domes); };
  // A polygon of n sides falls short of its circle by r·π²/2n². A few tubes get more sides than they need.
  auto sides = static_cast<int>(clamp(std::ceil(pi * std::sqrt(std::ranges::max(mesh.radii) / allowed)), 6, 512));
  while (sides < round_sides && triangles_with(sides) < 500'000) ++sides;
  if (triangles_with(sides) > max_triangles) {
    throw InputError(
        fmt::format("to be clear, deformed, exported or steeply tapered, these tubes need over {} triangles; raise "
                    "render.mesh_tolerance, or use fewer",
                    max_triangles));
  }

  Mesh skin;
  skin.origin = mesh.origin;
  for (const Strand& strand : mesh.strands) {
    std::vector<Rib> ribs;
    for (uint32_t i = strand.first; i <= strand.last; ++i) {
      ribs.push_back({{mesh.position(i), normalize(mesh.frame(i))}, mesh.radii[i], mesh.uvs[i].x});
      if (!mesh.tints.empty()) ribs.back().tint = mesh.tints[i];
    }
    add_tube(skin, ribs, strand.ends, sides);
  }
  return skin;
}

}  // namespace beltrace
