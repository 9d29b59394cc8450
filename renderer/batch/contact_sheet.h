#pragma once

#include "batch/job.h"
#include "image/sheet.h"

namespace beltrace {

struct SheetOptions {
  /// A width of 0 is the scene's physical width, or else 170mm; 0 columns are chosen to suit.
  SheetLayout layout{};
  std::string sweep{};  ///< "PATH=A,B,C": each frame is shown for each value.
  /// One for all panels, or one for each. {frame}, {time} and {value} are filled in.
  std::vector<std::string> captions{};
  bool math = false;
  bool mixed = false;
  /// Otherwise what the scene leaves open of its camera is chosen for each panel, at one scale.
  bool fixed_camera = false;
};

void render_sheet(Job& job, std::span<const int> frames, const fs::path& output, SheetOptions options,
                  const Progress& progress);

}  // namespace beltrace
