#include "mesh/drawing.h"

#include <algorithm>

#include "math/srgb.h"

namespace beltrace {

Tint DepthPalette::at(double depth) const {
  if (colors.size() == 1) return {colors[0].as<float>()};
  const double place = clamp((depth / reach + 1) / 2, 0, 1) * static_cast<double>(colors.size() - 1);
  const size_t i = std::min(static_cast<size_t>(place), colors.size() - 2);
  return {from_srgb(mix(to_srgb(colors[i]), to_srgb(colors[i + 1]), place - static_cast<double>(i))).as<float>()};
}

size_t Drawing::triangles() const {
  size_t count = 0;
  for (const auto* pieces : {&faces, &lines, &edges, &vertices, &normals}) {
    for (const Piece& piece : *pieces) count += piece.shape.mesh->primitives();
  }
  return count;
}

double reach_of(const Soup& soup, const Quaternion& centre) {
  double reach = 0;
  soup.each_used([&](uint32_t i) { reach = max(reach, length(soup.point(i) - centre)); });
  return reach;
}

Box4 box_of(const Soup& soup) {
  Bounds space, depth;
  soup.each_used([&](uint32_t i) { space.include(soup.point(i).v); });
  soup.each_used([&](uint32_t i) { depth.include(splat(soup.point(i).w)); });
  return {Quaternion{depth.low.x + depth.high.x, space.low + space.high} * 0.5,
          largest(max(space.high - space.low, depth.high - depth.low))};
}

Piece piece_of(Mesh mesh) {
  const std::optional<Look> look = mesh.tints.empty() ? std::nullopt : std::optional(Look());
  const bool has_alpha = std::ranges::any_of(mesh.tints, [](const Tint& tint) { return tint.alpha < 1; });
  return {shape_of(std::move(mesh)), look, has_alpha};
}

}  // namespace beltrace
