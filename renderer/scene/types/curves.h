#pragma once

#include "field/deformations/follow.h"
#include "scene/properties.h"

namespace beltrace {

/// A curve's `path`, and the keys that its frames depend on.
std::vector<Key> framing_keys();

/// From those keys. Nothing after a mistake. It may throw InputError.
std::optional<FramedPath> read_framed_path(Evaluation& evaluation, const Properties& props);

}  // namespace beltrace
