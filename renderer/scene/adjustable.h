// The keys of a scene's nodes that a viewer may change, as their tables declare them.
#pragma once

#include "scene/shot.h"

namespace beltrace {

/// Reads a shot's values at one time. Its mistakes are left for the reading proper to report.
struct QuietEvaluation {
  QuietEvaluation(const Shot& shot, double time)
      : evaluation(unreported, shot.clock_at(time), memo), parameters(evaluation, shot.scene->find("parameters")) {}

  Problems unreported;
  Memo memo;
  Evaluation evaluation;
  Evaluation::Names parameters;
};

/// A key of one node that has a Control.
struct Knob {
  std::string path;  ///< For `--set`.
  const Key* key;
  const Value* given;  ///< Null if it is left out.
};

struct AdjustableNode {
  std::optional<size_t> shot{};       ///< Nothing if every shot has it.
  std::vector<const Value*> nodes{};  ///< From the outermost that holds it, down to itself.
  std::vector<Knob> knobs{};
  bool has_fourth = false;

  /// Null if it has none.
  const Knob* knob(Control control) const;

  /// The turn from its own axes to the world's.
  Quaternion orientation(Evaluation& evaluation) const;
};

/// They point into `root`.
std::vector<AdjustableNode> adjustable_nodes(const Value& root);

inline bool is_toggle(const Key& key) {
  return key.control == Control::toggle || key.control == Control::toggle_in_4d ||
         key.control == Control::dropped_axis;
}

/// One of each name, with the most choices that any type gives it.
const std::vector<const Key*>& toggle_keys();

inline bool fits_in_a_path(const std::string& key) { return key.find_first_of(".=") == std::string::npos; }

}  // namespace beltrace
