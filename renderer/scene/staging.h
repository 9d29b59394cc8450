// A shot's objects as they are traced for one camera.
#pragma once

#include "field/node.h"
#include "light/camera.h"

namespace beltrace {

/// What to trace from, so that floats are fine enough where the camera looks. It is the world's own origin unless
/// that is far away, and it moves only in long strides, since each one means a new World.
Vec origin_for(const Camera& camera);

/// Relative to `origin`, and without the floors that the camera is beneath.
SharedList<Node> staged(const SharedList<Node>& objects, const Camera& camera, const Vec& origin);

}  // namespace beltrace
