#include "field/maps/continuity.h"

#include <fmt/format.h>

namespace beltrace {
namespace {

/// How far apart the images are of points of the solid about this far from `p`.
double scatter_around(const MappedSolid& solid, const Vec& p, double distance) {
  Bounds images;
  for (unsigned i = 0; i < 16; ++i) {
    const Vec offset = Bounds::sphere(i < 8 ? distance : distance / 2).corner(i % 8) * Vec{1, 0.93, 0.87};
    if (solid.occupancy(p + offset, splat(distance / 5)).low >= 0) continue;
    const Vec image = solid.mapping(p + offset);
    if (!(length(image) < infinity)) return infinity;
    images.include(image);
  }
  return images.empty() ? 0 : length(images.high - images.low);
}

/// Depth first, and the worse half first.
std::optional<Vec> find_seam(const MappedSolid& solid, const MapCell& start, double small, double finest) {
  std::vector<MapCell> pending{start};
  for (int work = 0; work < 2000 && !pending.empty(); ++work) {
    const MapCell cell = pending.back();
    pending.pop_back();
    if (!cell.has_solid() || cell.error() < small ||
        !solid.mapping.may_jump(box_around(cell.centre, cell.half * 1.001)))
      continue;
    if (largest(cell.half) < finest) return cell.centre;
    const int axis = axis_of_largest(cell.half);
    std::array halves{cell.halved(axis, 0), cell.halved(axis, 1)};
    solid.evaluate(halves);
    if (halves[0].error() > halves[1].error()) std::swap(halves[0], halves[1]);
    pending.insert(pending.end(), halves.begin(), halves.end());
  }
  return std::nullopt;
}

}  // namespace

std::string point_text(const Vec& p, double size) {
  const auto tidy = [&](double x) { return abs(x) < 1e-5 * size ? 0 : x; };
  return fmt::format("({:.4g}, {:.4g}, {:.4g})", tidy(p.x), tidy(p.y), tidy(p.z));
}

std::optional<Vec> require_continuous(const MappedSolid& solid, const MapCell& cell, double small) {
  const double size = solid.bounds.reach();
  const std::optional<Vec> seam = find_seam(solid, cell, small, 1e-8 * size);
  if (!seam) return std::nullopt;
  // Even a cube root closes in by more than this.
  constexpr double least_closing = 0.3;
  const double near = scatter_around(solid, *seam, 3e-7 * size), far = scatter_around(solid, *seam, 1e-4 * size);
  if (!(near < infinity) || (near > small && near > least_closing * far)) {
    throw InputError(
        fmt::format("this deformation has a {} at {}, which is in the solid; keep the solid away from "
                    "there, or make the formulas finite and continuous",
                    near < 10 * far ? "jump" : "pole", point_text(*seam, size)));
  }
  if (near > 50 * small) {
    throw InputError(
        fmt::format("this deformation is too steep for floats at {}, which is in the solid; smooth it there, "
                    "as by adding a small number under a root",
                    point_text(*seam, size)));
  }
  std::array boxes{MapCell{*seam, splat(3e-8 * size)}, MapCell{*seam, splat(1e-5 * size)}};
  solid.evaluate(boxes);
  return boxes[0].error() < infinity && boxes[0].error() < least_closing * boxes[1].error() ? std::nullopt : seam;
}

void require_defined(const MappedSolid& solid, std::span<const Vec> samples) {
  for (const Vec& p : samples) {
    if (solid.mapping.is_defined_at(p) || !(solid.occupancy(p, {}).high <= 0)) continue;
    throw InputError(
        fmt::format("this deformation is undefined at {}, which is in the solid; look for a root or a "
                    "logarithm of a negative number, or a grid that does not reach there",
                    point_text(p, solid.bounds.reach())));
  }
}

}  // namespace beltrace
