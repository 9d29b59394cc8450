#include "mesh/formats/painter.h"

#include <fmt/format.h>

#include "beltrace/error.h"
#include "math/srgb.h"
#include "mesh/normals.h"

namespace beltrace {
namespace {

/// Uneven, so that no pattern repeats in step with them.
constexpr std::array stations{0.0, 0.0617, 0.2113, 0.3691, 0.5, 0.6577, 0.8094, 0.9291, 1.0};

// These lengths are in tolerances.
constexpr double nearest_cut = 0.25;  ///< To an end of its edge.
constexpr double finest_pattern = 2;
constexpr double finest_tint = 4;
constexpr double coarsest_picture = 32;

uint64_t key_of(uint32_t a, uint32_t b) { return uint64_t{std::min(a, b)} << 32U | std::max(a, b); }

/// Whether the tints of a run of stations are further from a straight blend than one would notice.
bool tints_stray(std::span<const Swatch> swatches, size_t first, size_t last) {
  const auto tint = [&](size_t i) { return swatches[i].tint.value_or(Tint()); };
  for (size_t i = first + 1; i < last; ++i) {
    const double share = (stations[i] - stations[first]) / (stations[last] - stations[first]);
    const Tint blend = between(tint(first), tint(last), static_cast<float>(share));
    const Vec error = to_srgb(blend.color.as<double>()) - to_srgb(tint(i).color.as<double>());
    if (max(largest(abs(error)), abs(blend.alpha - tint(i).alpha)) > 0.02) return true;
  }
  return false;
}

}  // namespace

Painter::Point Painter::point_between(const Point& a, const Point& b, double share) {
  return {0, mix(a.rest, b.rest, share), mix(a.normal, b.normal, share),
          between(a.attributes, b.attributes, static_cast<float>(share))};
}

Painter::Split Painter::judge(const Point& a, const Point& b) const {
  const double size = distance(a, b) / tolerance_;
  if (!(size > 2 * nearest_cut)) return {};
  const auto share_of = [&](size_t i) { return mix(nearest_cut / size, 1 - nearest_cut / size, stations[i]); };
  std::array<Swatch, stations.size()> swatches;
  std::vector<size_t> changes;
  bool stray = false;
  for (size_t i = 0; i < stations.size(); ++i) {
    swatches[i] = swatch(point_between(a, b, share_of(i)));
    if (i > 0 && swatches[i].look != swatches[i - 1].look) changes.push_back(i);
    stray = stray || (swatches[i].pictured && size > coarsest_picture);
  }
  if (changes.size() > 1) return {size > finest_pattern ? Split::Kind::halving : Split::Kind::none};
  const size_t second_run = changes.empty() ? stations.size() : changes[0];
  stray =
      stray || tints_stray(swatches, 0, second_run - 1) || tints_stray(swatches, second_run, stations.size() - 1);
  if (stray && size > finest_tint) return {Split::Kind::halving};
  if (changes.empty()) return {};

  double low = share_of(second_run - 1);
  double high = share_of(second_run);
  while ((high - low) * size > 0.01) {
    const double middle = (low + high) / 2;
    (swatch(point_between(a, b, middle)).look == swatches[0].look ? low : high) = middle;
  }
  return {Split::Kind::cut, (low + high) / 2};
}

Painter::Split Painter::split_of(const Point& a, const Point& b, bool may_judge) {
  if (a.id > b.id) {
    Split split = split_of(b, a, may_judge);
    split.share = 1 - split.share;
    return split;
  }
  const uint64_t key = key_of(a.id, b.id);
  if (const auto known = splits_.find(key); known != splits_.end()) return known->second;
  if (!may_judge) return {};
  // Even a plain mesh's edges are noted, so that a neighbour that is welded on later leaves them whole.
  Split split = plain_ ? Split() : judge(a, b);
  if (split.kind != Split::Kind::none)
    split.id = push(soup_.positions, mix(soup_.positions[a.id], soup_.positions[b.id], split.share));
  return splits_[key] = split;
}

// Halvings come first, and the longest edge first among them.
void Painter::refine(const Face& face, bool may_judge) {
  Split chosen;
  size_t edge = 0;
  double longest = 0;
  for (size_t i = 0; i < 3; ++i) {
    const Split split = split_of(face[i], face[(i + 1) % 3], may_judge);
    const double size = distance(face[i], face[(i + 1) % 3]);
    if (std::pair(split.kind, size) > std::pair(chosen.kind, longest))
      std::tie(chosen, edge, longest) = std::tie(split, i, size);
  }
  if (chosen.kind == Split::Kind::none) return emit(face);
  const Point& a = face[edge];
  const Point& b = face[(edge + 1) % 3];
  const Point& c = face[(edge + 2) % 3];
  Point middle = point_between(a, b, chosen.share);
  middle.id = chosen.id;
  // Beside an edge that stays whole, the lines to the apex could be split for ever, as the triangle flattens.
  const Vec& corner = soup_.positions[a.id];
  const double area = length(cross(soup_.positions[b.id] - corner, soup_.positions[c.id] - corner));
  if (area < nearest_cut * tolerance_ * max(longest, max(distance(a, c), distance(b, c))))
    splits_.try_emplace(key_of(middle.id, c.id));
  refine({a, middle, c}, chosen.kind == Split::Kind::halving);
  refine({middle, b, c}, chosen.kind == Split::Kind::halving);
}

void Painter::emit(const Face& face) {
  if (soup_.faces.size() >= max_triangles)
    throw InputError(fmt::format("its colours need over {} triangles; raise the tolerance", max_triangles));
  const Point centre = point_between(point_between(face[0], face[1], 0.5), face[2], 1.0 / 3);
  const Swatch whole = swatch(centre);
  soup_.faces.push_back({3, whole.look});
  for (const Point& point : face) {
    const Vec normal = length(point.normal) > 0 ? normalize(point.normal) : z_axis;
    soup_.corners.push_back({point.id, push(soup_.normals, normal.as<float>())});
    if (!whole.tint) continue;
    Swatch own = swatch(point);
    if (own.look != whole.look)
      own = swatch(point_between(point, centre, 0.1));  // The corner is on a border between looks.
    soup_.corners.back().tint = push(soup_.tints, own.look == whole.look ? own.tint.value_or(Tint()) : *whole.tint);
  }
}

std::vector<uint32_t> Painter::add_positions(std::span<const Vec> positions, bool weld) {
  std::vector<uint32_t> ids;
  for (const Vec& position : positions) {
    const auto next = static_cast<uint32_t>(soup_.positions.size());
    const auto [x, y, z] = (position - anchor_.value_or(Vec())).as<float>();
    ids.push_back(weld ? welded_.try_emplace({x, y, z}, next).first->second : next);
    if (ids.back() == next) soup_.positions.push_back(position);
  }
  return ids;
}

void Painter::add(const Mesh& mesh, const Transform& to_world, const Palette& palette, const Options& options) {
  if (mesh.triangles.empty()) return;
  palette_ = &palette;
  plain_ = options.plain;
  tolerance_ = options.tolerance * mesh.bounds().transformed(to_world).tightest_ball().radius;
  std::vector<Vec> positions;
  positions.reserve(mesh.positions.size());
  for (const auto& position : mesh.positions) positions.push_back(to_world.point(position.as<double>()));
  if (!anchor_) anchor_ = origin_for(mesh.bounds().transformed(to_world));
  const std::vector<uint32_t> ids = add_positions(positions, options.weld);
  const double handedness = sign(to_world.determinant());
  const Transform to_local = to_world.inverse();
  constexpr double crease = 40;
  const auto made = mesh.normals.empty() && options.corner_normals.empty()
                        ? corner_normals(positions, mesh.triangles, crease)
                        : std::vector<Vec3<float>>();
  const auto normal_at = [&](size_t corner, uint32_t vertex) {
    if (!made.empty()) return made[corner].as<double>() * handedness;
    return to_local.pull_back(
        (options.corner_normals.empty() ? mesh.normals[vertex] : options.corner_normals[corner]).as<double>());
  };
  for (size_t t = 0; t < mesh.triangles.size(); ++t) {
    Face face{};
    for (size_t i = 0; i < 3; ++i) {
      const uint32_t v = mesh.triangles[t][i];
      face[i] = {ids[v], (mesh.rest.empty() ? mesh.positions : mesh.rest)[v].as<double>() + mesh.origin,
                 normal_at(3 * t + i, v), mesh.attributes(v)};
    }
    if (handedness < 0) std::swap(face[1], face[2]);
    if (face[0].id == face[1].id || face[1].id == face[2].id || face[2].id == face[0].id) continue;
    options.plain && !options.weld ? emit(face) : refine(face, true);
  }
}

}  // namespace beltrace
