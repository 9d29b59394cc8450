#pragma once

#include "field/maps/cells.h"
#include "field/maps/charts.h"
#include "field/maps/slab_tree.h"
#include "field/program.h"

namespace beltrace {

/// The union of some charts, ready to trace: their solids in cells, and a tree over the cells' images.
struct Atlas {
  struct Page {
    Program program;
    Mapping mapping;
    std::vector<uint32_t> materials;  ///< The atlas's number for each of the program's.
    double size;                      ///< How far its solid reaches from the origin.
    double scale;                     ///< Its image's size over its own.
  };

  /// What a ray needs of a cell.
  template <class T>
  struct Item {
    /// From a Record.
    explicit Item(const std::array<T, 16>& v)
        : centre{v[0], v[1], v[2]},
          half{v[3], v[4], v[5]},
          page(v[6]),
          rounding(v[7]),
          per_half{v[8], v[9], v[10]},
          finest(v[11]),
          scale(v[12]) {}
    Item() = default;

    Vec3<T> centre, half;
    T page;
    T rounding;  ///< The error that floats give its points' images.
    Vec3<T> per_half;
    T finest;  ///< The least half side that floats can tell.
    T scale;   ///< Its page's.
  };
  template <class Index>
  auto item(const Index& index) const {
    return Item<decltype(to_number(index))>(fetch(items.data(), index));
  }

  /// Throws InputError as divide() does.
  Atlas(std::span<const Chart> charts, Memo& memo);

  std::vector<Page> pages;
  std::vector<Record> items;
  SlabTree tree;
  std::vector<MaterialPtr> materials;
  Bounds bounds;
  double thinnest = infinity;  ///< Roughly, in the image.
};

/// The same checks, and a cover of the union, at a small part of the cost.
Cover survey(std::span<const Chart> charts);

/// For a closed mesh of a chart's image, which a fold would turn inside out: its parts on either side of any folds.
std::vector<Chart> unfolded(const Chart& chart);

}  // namespace beltrace
