// The hidden files that are kept beside frames.
#pragma once

#include "film/film.h"
#include "image/encode.h"
#include "image/soundtrack.h"
#include "system/name_pattern.h"

namespace beltrace {

// A checkpoint is a line of text, "beltrace checkpoint 1 HASH FRAME TILE_SIZE"; a byte for each tile, 1 if it is
// done; the done tiles' pixels as little-endian floats, row by row; and the digest of all that.
/// Beside the frame's own file, and hidden.
fs::path checkpoint_path(const fs::path& frame_file);

std::string save_checkpoint(const Film& film, const Stamp& stamp);

/// Puts the saved tiles into a fresh film. Bytes that are damaged or of another render give false and no change.
bool restore_checkpoint(std::string_view bytes, const Stamp& stamp, Film& film);

/// The hash of the render that the bytes say that they are of. Empty if they are no checkpoint.
std::string_view hash_in_checkpoint(std::string_view bytes);

// A scene's soundtrack, noted beside its frames so that they can be encoded without the scene.
std::string cue_sheet_text(const Soundtrack& soundtrack, const std::string& hash);

/// For the frames that have this hash. An empty soundtrack leaves no note.
void write_cue_sheet(const NamePattern& frames, const Soundtrack& soundtrack, const std::string& hash);

/// Empty if there is none for this hash. Throws InputError if it is damaged.
Soundtrack read_cue_sheet(const NamePattern& frames, const std::string& hash);

}  // namespace beltrace
