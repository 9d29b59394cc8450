#include "field/meshes/triangle_tree.h"

#include <algorithm>

#include "system/threads.h"

namespace beltrace {
namespace {

constexpr float beyond_all = std::numeric_limits<float>::infinity();
constexpr size_t deepest_stack = 64;

Vec3<Quad> quads_of(const Vec& p) {
  const Vec3<float> own = p.as<float>();
  return {quad_of(own.x), quad_of(own.y), quad_of(own.z)};
}

/// A branch shares its leaves out as evenly as it can, so the tree's shape follows from their number alone.
std::array<size_t, 4> shares_of(size_t leaves) {
  if (leaves <= 4) return {1, std::min<size_t>(leaves - 1, 1), leaves > 2 ? 1U : 0U, leaves > 3 ? 1U : 0U};
  return {(leaves + 3) / 4, (leaves + 2) / 4, (leaves + 1) / 4, leaves / 4};
}

size_t branches_for(size_t leaves) {
  if (leaves <= 4) return leaves > 1 ? 1 : 0;
  const size_t larger = leaves % 4;
  return 1 + (larger > 0 ? larger * branches_for(leaves / 4 + 1) : 0) + (4 - larger) * branches_for(leaves / 4);
}

/// At the median of their centres, along the axis on which those spread the most.
template <class Item>
void halve(std::span<Item> items, size_t first_part) {
  if (first_part >= items.size()) return;
  Vec low = splat(infinity), high = splat(-infinity);
  for (size_t i = 0; i < items.size(); i += 1 + items.size() / 256) {
    low = min(low, items[i].centre.template as<double>());
    high = max(high, items[i].centre.template as<double>());
  }
  const auto axis = axes_from<float>(axis_of_largest(high - low))[0];
  std::nth_element(items.begin(), items.begin() + static_cast<long>(first_part), items.end(),
                   [axis](const Item& a, const Item& b) { return a.centre.*axis < b.centre.*axis; });
}

TriangleTree::Foot foot_on(const Vec3<Vec>& corners, const Vec& p) {
  const auto& [a, b, c] = corners;
  const Vec normal = cross(b - a, c - a);
  const double u = dot(cross(p - a, c - a), normal) / length_squared(normal);
  const double v = dot(cross(b - a, p - a), normal) / length_squared(normal);
  if (u >= 0 && v >= 0 && u + v <= 1) return {a + (b - a) * u + (c - a) * v, u, v};
  const auto along = [&](const Vec& from, const Vec& to) {
    return clamp(dot(p - from, to - from) / (length_squared(to - from) + 1e-300), 0, 1);
  };
  const double ab = along(a, b), ac = along(a, c), bc = along(b, c);
  return std::min<TriangleTree::Foot>({{mix(a, b, ab), ab, 0}, {mix(a, c, ac), 0, ac}, {mix(b, c, bc), 1 - bc, bc}},
                                      [&](const auto& one, const auto& other) {
                                        return length_squared(one.point - p) < length_squared(other.point - p);
                                      });
}

/// Which side of an edge a line passes. It is the same sum for both triangles of the edge, and is never 0.
bool passes_left(const Vec& a, const Vec& b, const Vec& direction) {
  const bool in_order = std::tie(a.x, a.y, a.z) < std::tie(b.x, b.y, b.z);
  return (dot(cross(in_order ? a : b, in_order ? b : a), direction) > 0) == in_order;
}

}  // namespace

struct TriangleTree::Built {
  uint32_t child = leaf_flag;
  Vec low = splat(infinity), high = splat(-infinity);
};

TriangleTree::TriangleTree(std::span<const Corners> triangles)
    : leaves_((triangles.size() + 3) / 4), slots_(triangles.size()) {
  branches_.resize(std::max<size_t>(branches_for(leaves_.size()), 1));
  std::vector<Item> items(triangles.size());
  for (uint32_t i = 0; i < items.size(); ++i) items[i] = {triangles[i][0] + triangles[i][1] + triangles[i][2], i};
  const Built root = build(items, 0, 0, triangles);
  size_ = static_cast<float>(largest(max(abs(root.low), abs(root.high))));
}

TriangleTree::Built TriangleTree::build_leaf(std::span<const Item> items, size_t leaf,
                                             std::span<const Corners> triangles) {
  Built built{static_cast<uint32_t>(leaf) | leaf_flag};
  Leaf& own = leaves_[leaf];
  for (size_t slot = 4; slot-- > 0;) {
    const uint32_t triangle = own.triangles[slot] = items[std::min(slot, items.size() - 1)].triangle;
    slots_[triangle] = static_cast<uint32_t>(4 * leaf + slot);
    const Vec a = triangles[triangle][0].as<double>(), b = triangles[triangle][1].as<double>();
    const Vec c = triangles[triangle][2].as<double>(), normal = normalize(beltrace::cross(b - a, c - a));
    for (int axis = 0; axis < 3; ++axis) {
      own.a[axis][slot] = static_cast<float>(a[axis]);
      own.b[axis][slot] = static_cast<float>(b[axis]);
      own.c[axis][slot] = static_cast<float>(c[axis]);
      own.normal[axis][slot] = static_cast<float>(normal[axis]);
    }
    built.low = min(min(built.low, a), min(b, c));
    built.high = max(max(built.high, a), max(b, c));
  }
  return built;
}

TriangleTree::Built TriangleTree::build(std::span<Item> items, size_t first_leaf, size_t branch,
                                        std::span<const Corners> triangles) {
  const std::array<size_t, 4> shares = shares_of((items.size() + 3) / 4);
  const size_t half = std::min(4 * (shares[0] + shares[1]), items.size());
  halve(items, half);
  std::array<Built, 4> children;
  const auto build_half = [&](size_t which) {
    halve(which == 0 ? items.first(half) : items.subspan(half), 4 * shares[2 * which]);
    size_t before = 0, next_branch = branch + 1;
    for (size_t i = 0; i < 2 * which + 2 && shares[i] > 0;
         next_branch += branches_for(shares[i]), before += shares[i++]) {
      if (i < 2 * which) continue;
      const std::span<Item> own = items.subspan(4 * before, std::min(4 * shares[i], items.size() - 4 * before));
      children[i] = shares[i] == 1 ? build_leaf(own, first_leaf + before, triangles)
                                   : build(own, first_leaf + before, next_branch, triangles);
    }
  };
  if (items.size() > 20'000) {
    in_parallel(2, build_half);
  } else {
    for (const size_t which : {0, 1}) build_half(which);
  }

  Built all{static_cast<uint32_t>(branch)};
  Branch& own = branches_[branch];
  for (size_t i = 0; i < 4; ++i) {
    own.children[i] = children[i].child;
    for (int axis = 0; axis < 3; ++axis) {
      own.low[axis][i] = static_cast<float>(children[i].low[axis]);
      own.high[axis][i] = static_cast<float>(children[i].high[axis]);
    }
    all.low = min(all.low, children[i].low);
    all.high = max(all.high, children[i].high);
  }
  return all;
}

Vec3<Vec> TriangleTree::Leaf::corners(uint32_t slot) const {
  const auto point = [slot](const Vec3<Quad>& p) { return Vec{p.x[slot], p.y[slot], p.z[slot]}; };
  return {point(a), point(b), point(c)};
}

Vec3<Vec> TriangleTree::corners(uint32_t triangle) const {
  return leaves_[slots_[triangle] / 4].corners(slots_[triangle] % 4);
}

// A triangle with no area has NaN for its normal, and so counts by its edges.
Quad TriangleTree::Leaf::distances_squared(const Vec3<Quad>& p) const {
  Quad from_edges = quad_of(beyond_all);
  auto is_over = from_edges > 0;
  for (const auto& [from, to] : {std::pair{&a, &b}, {&b, &c}, {&c, &a}}) {
    const Vec3<Quad> edge = *to - *from, offset = p - *from;
    const Quad share = least(greatest(dot(offset, edge) / dot(edge, edge), quad_of(0)), quad_of(1));
    const Vec3<Quad> across = offset - edge * share;
    from_edges = least(dot(across, across), from_edges);
    is_over &= dot(beltrace::cross(edge, offset), normal) > 0;
  }
  const Quad height = dot(p - a, normal);
  return is_over ? height * height : from_edges;
}

[[gnu::flatten]] TriangleTree::Foot TriangleTree::nearest(const Vec& p) const {
  struct Pending {
    float distance2;
    uint32_t child;
  };
  const Vec3<Quad> point = quads_of(p);
  std::array<Pending, deepest_stack> stack;
  stack[0] = {0, 0};
  float best = beyond_all;
  uint32_t best_slot = 0;
  for (size_t top = 1; top > 0;) {
    const auto [distance2, child] = stack[--top];
    if (distance2 >= best) continue;
    if ((child & leaf_flag) != 0) {
      const Quad own = leaves_[child - leaf_flag].distances_squared(point);
      for (uint32_t slot = 0; slot < 4; ++slot) {
        best_slot = own[slot] < best ? 4 * (child - leaf_flag) + slot : best_slot;
        best = std::min(best, own[slot]);
      }
      continue;
    }
    const Branch& branch = branches_[child];
    const auto gap = [](Quad low, Quad x, Quad high) { return greatest(greatest(low - x, x - high), quad_of(0)); };
    const Vec3<Quad> gaps{gap(branch.low.x, point.x, branch.high.x), gap(branch.low.y, point.y, branch.high.y),
                          gap(branch.low.z, point.z, branch.high.z)};
    const Quad d = dot(gaps, gaps);
    // Each goes to the place that its rank gives it, with the nearest on top, and with no branch. The lowest bits
    // break ties.
    using Ints [[gnu::vector_size(16)]] = int32_t;
    const Ints keys = (reinterpret_cast<Ints>(d) & ~3) | Ints{0, 1, 2, 3};
    const Ints farther =
        -((Ints{keys[1], keys[2], keys[3], keys[0]} > keys) + (Ints{keys[2], keys[3], keys[0], keys[1]} > keys) +
          (Ints{keys[3], keys[0], keys[1], keys[2]} > keys));
    const Ints is_out = d >= best;
    const int dropped = -(is_out[0] + is_out[1] + is_out[2] + is_out[3]);
    for (int i = 0; i < 4; ++i) stack[top + ((farther[i] - dropped) & 3)] = {d[i], branch.children[i]};
    top += 4 - dropped;
  }
  const Leaf& leaf = leaves_[best_slot / 4];
  Foot foot = foot_on(leaf.corners(best_slot % 4), p);
  foot.triangle = leaf.triangles[best_slot % 4];
  return foot;
}

void TriangleTree::cross(const Vec& from, const Vec& to, std::vector<Crossing>& found) const {
  const Vec direction = to - from;
  const auto inverse = [](double x) { return 1 / (abs(x) < 1e-30 ? 1e-30 : x); };
  const Vec3<Quad> origin = quads_of(from);
  const Vec3<Quad> per_length = quads_of({inverse(direction.x), inverse(direction.y), inverse(direction.z)});
  const Quad slack = quad_of(static_cast<float>(1e-6 * (size_ + largest(abs(from)))));
  std::array<uint32_t, deepest_stack> stack;
  stack[0] = 0;
  for (size_t top = 1; top > 0;) {
    const uint32_t child = stack[--top];
    if ((child & leaf_flag) == 0) {
      const Branch& branch = branches_[child];
      Quad near = quad_of(0), far = quad_of(1);
      for (const auto axis : axes_from<Quad>(0)) {
        const Quad a = (branch.low.*axis - slack - origin.*axis) * per_length.*axis;
        const Quad b = (branch.high.*axis + slack - origin.*axis) * per_length.*axis;
        near = greatest(near, least(a, b));
        far = least(far, greatest(a, b));
      }
      const auto is_met = (near <= far) & (branch.low.x <= branch.high.x);
      for (int i = 0; i < 4; top -= is_met[i++]) stack[top] = branch.children[i];
      continue;
    }
    const Leaf& leaf = leaves_[child - leaf_flag];
    for (uint32_t slot = 0; slot < 4 && (slot == 0 || leaf.triangles[slot] != leaf.triangles[slot - 1]); ++slot) {
      const Vec3<Vec> own = leaf.corners(slot);
      const Vec a = own.x - from, b = own.y - from, c = own.z - from, normal = beltrace::cross(b - a, c - a);
      const double rate = dot(normal, direction), share = dot(normal, a) / rate;
      if (share >= 0 && share < 1 && passes_left(a, b, direction) == (rate > 0) &&
          passes_left(b, c, direction) == (rate > 0) && passes_left(c, a, direction) == (rate > 0))
        found.push_back({share, leaf.triangles[slot], rate < 0 ? 1 : -1});
    }
  }
}

}  // namespace beltrace
