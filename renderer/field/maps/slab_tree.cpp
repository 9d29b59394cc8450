#include "field/maps/slab_tree.h"

#include <algorithm>
#include <numeric>

#include "math/bounds.h"

namespace beltrace {
namespace {

class SlabTreeBuilder {
 public:
  using Item = Vec3<BoxForm<double>>;
  using Indices = std::span<uint32_t>;

  SlabTreeBuilder(std::span<const Item> items, std::vector<SlabTree::Branch>& branches)
      : items_(items), branches_(branches) {}

  void fill(size_t branch, Indices some) {
    size_t capacity = 1;  // Of a child, so that the lowest branches are full.
    while (capacity * SlabTree::width < some.size()) capacity *= SlabTree::width;
    add_children(branch, some, capacity);
  }

 private:
  struct Fit {
    Vec3<Vec> normals;
    Vec low = splat(infinity), high = splat(-infinity);

    double area() const {
      const Vec w = high - low;
      return (w.x * w.y + w.y * w.z + w.z * w.x) / abs(dot(normals.x, cross(normals.y, normals.z)));
    }
  };

  Fit fit(Indices some, const Vec3<Vec>& normals) const {
    Fit result{normals};
    for (const uint32_t i : some) {
      for (int k = 0; k < 3; ++k) {
        const BoxForm<double> height = dot(normals[k], items_[i]);
        result.low[k] = min(result.low[k], height.low());
        result.high[k] = max(result.high[k], height.high());
      }
    }
    return result;
  }

  /// On the axes, on the faces of the middle item, or on its largest face and its longest edge.
  Fit best_fit(Indices some) const {
    const Item& middle = items_[some[some.size() / 2]];
    const Vec3<Vec> edges{slope_of(middle, 0), slope_of(middle, 1), slope_of(middle, 2)};
    const Vec3<Vec> faces{cross(edges.y, edges.z), cross(edges.z, edges.x), cross(edges.x, edges.y)};
    const int widest = axis_of_largest({length(faces.x), length(faces.y), length(faces.z)});
    const Vec &a = edges[(widest + 1) % 3], &b = edges[(widest + 2) % 3];
    const Vec normal = normalize(faces[widest]), edge = normalize(length(a) > length(b) ? a : b);
    Fit best = fit(some, {x_axis, y_axis, z_axis});
    for (const Vec3<Vec>& normals : {Vec3<Vec>{normalize(faces.x), normalize(faces.y), normalize(faces.z)},
                                     Vec3<Vec>{normal, edge, cross(normal, edge)}}) {
      if (!(abs(dot(normals.x, cross(normals.y, normals.z))) > 0.02)) continue;
      if (const Fit other = fit(some, normals); other.area() < best.area()) best = other;
    }
    return best;
  }

  void add_children(size_t branch, Indices some, size_t capacity) {
    if (some.size() <= capacity) return add_child(branch, some);
    Bounds centres;
    for (const uint32_t i : some) centres.include(centre_of(items_[i]));
    const int axis = axis_of_largest(centres.high - centres.low);
    const size_t first = (some.size() + capacity - 1) / capacity / 2 * capacity;
    std::ranges::nth_element(some, some.begin() + static_cast<long>(first), {}, [&](uint32_t i) {
      return std::pair{items_[i][axis].centre, i};
    });
    add_children(branch, some.first(first), capacity);
    add_children(branch, some.subspan(first), capacity);
  }

  void add_child(size_t branch, Indices some) {
    uint32_t child = some[0] | SlabTree::item_flag;
    if (some.size() > 1) {
      child = static_cast<uint32_t>(branches_.size());
      branches_.emplace_back();
      fill(child, some);
    }
    const auto [normals, low, high] = best_fit(some);
    SlabTree::Branch& parent = branches_[branch];
    const uint32_t place = parent.count++;
    parent.children[place] = child;
    for (int k = 0; k < 3; ++k) {
      SlabTree::Slabs& slabs = parent.slabs[k];
      for (int axis = 0; axis < 3; ++axis) slabs.normal[axis][place] = static_cast<float>(normals[k][axis]);
      slabs.middle[place] = static_cast<float>((low[k] + high[k]) / 2);
      slabs.half[place] = static_cast<float>((high[k] - low[k]) / 2);
    }
  }

  std::span<const Item> items_;
  std::vector<SlabTree::Branch>& branches_;
};

}  // namespace

SlabTree::SlabTree(std::span<const Vec3<BoxForm<double>>> items) {
  std::vector<uint32_t> all(items.size());
  std::iota(all.begin(), all.end(), 0);
  if (!all.empty()) SlabTreeBuilder(items, branches).fill(0, all);
}

}  // namespace beltrace
