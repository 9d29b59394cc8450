// The `audio` and `subtitles` keys. They are the video's, and no part of any frame.
#pragma once

#include "image/soundtrack.h"
#include "scene/properties.h"

namespace beltrace {

const Family& audio_family();
const Family& subtitle_family();

/// Adds those of a scene or a shot that lasts from `from` to `to` in the film. With `listen`, it opens each
/// recording to see that it is one.
void read_soundtrack(Evaluation& evaluation, const Value& holder, double from, double to, bool listen,
                     Soundtrack& soundtrack);

/// The scene or shot without those keys, in its shots too.
ValuePtr without_soundtrack(const Value& holder);

}  // namespace beltrace
