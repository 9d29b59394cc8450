#pragma once

#include "film/integrator.h"
#include "scene/shot.h"
#include "view/view.h"

namespace beltrace {

/// What is seen of a shot at these shares of its picture: the innermost node that has a name, or else the object.
/// `scene` is the shot as it is written, `state` as it is read, and `built` as it is traced.
std::optional<Sighting> pick(const Value& scene, const ShotState& state, const WeightedShot& built,
                             const Vec2<double>& at, Memo& memo);

}  // namespace beltrace
