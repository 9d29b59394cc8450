// The table of deformations. To add one, write its header, name it here, and give it keys in scene/types/. A
// deformation D offers:
//
//   forward(p)         D, in doubles, for meshes. If it takes a Symbolic too, D may follow a forward map.
//   inverse(p)         D⁻¹, in any number type.
//   image(solid)       Bounds on D of the solid.
//   lipschitz(region)  A bound on the stretch of D⁻¹ in a region.
//   speed_bound(region)       Optional: a tighter bound along a ray.
//   detour(p)          Optional: a cap on steps, if D⁻¹ has places where `lipschitz` fails.
//   caution(p)         Optional: a factor on steps, where it holds only in part.
//   for_blend(solid)   Optional: itself for this greater solid, over which a blend reads its field. It may take
//                      the field's level too.
#pragma once

#include <variant>

#include "field/deformations/bend.h"
#include "field/deformations/displace.h"
#include "field/deformations/map.h"
#include "field/deformations/shell_path.h"
#include "field/deformations/shell_turns.h"
#include "field/deformations/taper.h"
#include "field/deformations/twist.h"

namespace beltrace {

using Deformation = std::variant<ShellTurns, ShellPath, Twist, Bend, Taper, Displace, Map>;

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

inline Deformation for_blend(const Deformation& deformation, const Bounds& solid, double level) {
  return std::visit(
      [&](const auto& kind) -> Deformation {
        if constexpr (requires { kind.for_blend(solid); }) return kind.for_blend(solid);
        if constexpr (requires { kind.for_blend(solid, level); }) return kind.for_blend(solid, level);
        return kind;
      },
      deformation);
}

}  // namespace beltrace
