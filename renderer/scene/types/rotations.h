#pragma once

#include "motion/rotation_spline.h"
#include "scene/evaluation.h"

namespace beltrace {

using SharedTrack = std::shared_ptr<const RotationTrack>;

const Family& rotation_family();

/// A rotation at any time. The track may read the scene, so it must not outlive the evaluation.
SharedTrack read_track(Evaluation& evaluation, const Value& value);

/// A rotation at the present time.
Quaternion read_rotation(Evaluation& evaluation, const Value& value);

/// A rotation by the shells' depth w, at the present time. Its keys are over w, and its formulas may use w.
SharedTrack read_shell_path(Evaluation& evaluation, const Value& value);

/// An axis times an angle, which for {axis, angle} may be any number of turns.
Vec read_turn(Evaluation& evaluation, const Value& value);

}  // namespace beltrace
