// A solid that has forward maps in it, as a union of images of solids that have none.
//
// All that lies outside a map in the tree is taken inside: a later deformation is composed with it, and a cut or a
// blend by c becomes one by c∘D.
#pragma once

#include <algorithm>

#include "field/node.h"

namespace beltrace {

/// The image of a solid under a mapping.
struct Chart {
  Node solid;
  Mapping mapping;
  /// In a blend, the solid takes in all that it is blended with. Only what is within this one is needed.
  std::optional<Node> support{};
};

inline bool blends(std::span<const Chart> charts) {
  return std::ranges::any_of(charts, [](const Chart& chart) { return chart.support.has_value(); });
}

/// In the node's own space, before its transform.
struct Charting {
  std::vector<Chart> charts;
  std::optional<Node> plain;  ///< All that is under no forward map.
};

/// Whether it has an implicit solid under a map that has no inverse to trace.
bool needs_charts(const Node& node);

/// Throws InputError if it is cut, blended or deformed in a way that charts cannot follow.
Charting charting_of(const Node& node);

/// Nothing if it is known only by its inverse.
std::optional<Mapping> forward_mapping(const Deformation& deformation);

}  // namespace beltrace
