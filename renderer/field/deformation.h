// The table of deformations. To add one, write its header and name it here; then give it keys in
// scene/types/deformations.cpp. A deformation D offers:
//
//   forward(p)         D, in doubles, for meshes.
//   inverse(p)         D⁻¹, in any number type.
//   image(solid)       Bounds on D of the solid.
//   lipschitz(region)  A bound on the stretch of D⁻¹ in a region.
//   pace(region)       Optional: a tighter bound along a ray.
//   detour(p)          Optional: a cap on steps, if D⁻¹ has places where `lipschitz` fails.
#pragma once

#include <variant>

#include "field/deformations/bend.h"
#include "field/deformations/displace.h"
#include "field/deformations/shell_path.h"
#include "field/deformations/shell_turns.h"
#include "field/deformations/taper.h"
#include "field/deformations/twist.h"

namespace beltrace {

using Deformation = std::variant<ShellTurns, ShellPath, Twist, Bend, Taper, Displace>;

inline Vec forward(const Deformation& deformation, const Vec& p) {
  return std::visit([&](const auto& kind) { return kind.forward(p); }, deformation);
}

template <class T>
Vec3<T> inverse(const Deformation& deformation, const Vec3<T>& p) {
  return std::visit([&](const auto& kind) { return kind.inverse(p); }, deformation);
}

inline Bounds image(const Deformation& deformation, const Bounds& solid) {
  return std::visit([&](const auto& kind) { return kind.image(solid); }, deformation);
}

inline double lipschitz(const Deformation& deformation, const Bounds& region) {
  return std::visit([&](const auto& kind) { return kind.lipschitz(region); }, deformation);
}

}  // namespace beltrace
