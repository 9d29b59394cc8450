// What this machine's fonts lack.
#pragma once

#include <string>

#include "image/overlay.h"

namespace beltrace {

/// Throws Error unless there is some font.
void require_fonts();

/// Why the mark will not look as it should here, with the mend; empty if it will. Throws as require_fonts() does.
std::string font_trouble(const Mark& mark);

}  // namespace beltrace
