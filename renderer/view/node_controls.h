// What a page can turn in four dimensions, or show in another way.
#pragma once

#include "scene/adjustable.h"
#include "view/view.h"

namespace beltrace {

NodeOptions options_of(std::span<const AdjustableNode* const> nodes);

/// For the view's toggles.
void add_toggles(const AdjustableNode& node, const Toggles& toggles, std::vector<std::string>& settings);

/// For the view's turn in four dimensions, at a time in the node's shot.
void add_turn(const AdjustableNode& node, const View& view, const Shot& shot, double time,
              std::vector<std::string>& settings);

}  // namespace beltrace
