// A scene's soundtrack, noted beside its frames so that they can be encoded without the scene.
#pragma once

#include "batch/name_pattern.h"
#include "image/soundtrack.h"

namespace beltrace {

std::string cue_sheet_text(const Soundtrack& soundtrack, const std::string& hash);

/// For the frames that have this hash. An empty soundtrack leaves no note.
void write_cue_sheet(const NamePattern& frames, const Soundtrack& soundtrack, const std::string& hash);

/// Empty if there is none for this hash. Throws InputError if it is damaged.
Soundtrack read_cue_sheet(const NamePattern& frames, const std::string& hash);

}  // namespace beltrace
