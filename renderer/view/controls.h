#pragma once

#include "scene/adjustable.h"
#include "scene/timeline.h"
#include "view/view.h"

namespace beltrace {

// What a page can turn in four dimensions, or show in another way.
NodeOptions options_of(std::span<const AdjustableNode* const> nodes);

/// For the view's toggles.
void add_toggles(std::span<const AdjustableNode* const> nodes, const Toggles& toggles,
                 std::vector<std::string>& settings);

/// For the view's turn in four dimensions, at a time in the node's shot.
void add_turn(const AdjustableNode& node, const View& view, const Shot& shot, double time,
              std::vector<std::string>& settings);

/// All that a page may change in a scene, as settings for `--set`. The viewer makes its pictures from those very
/// settings, which is why the command that it offers gives the same ones.
class Controls {
 public:
  /// `live` is for the built-in demonstrator.
  Controls(const Timeline& loaded, bool live);

  const ValuePtr& root() const { return root_; }
  /// For everything but the camera. What the scene has no control for is ignored.
  std::vector<std::string> settings(const View& view, std::span<const ActiveShot> active) const;
  /// With the values that they have in the timeline as it has been varied.
  std::vector<Slider> sliders(const Timeline& varied, const ActiveShot& active) const;
  NodeOptions node_options(std::span<const ActiveShot> active) const { return options_of(nodes_in(active)); }

  bool is_empty() const { return nodes_.empty() && std::ranges::all_of(sliders_, &std::vector<Slider>::empty); }
  std::vector<Chapter> chapters(const Timeline& varied) const;

  /// A whole `camera` section at the pose, with the lens and the shutter of the shot's own. Laid over what the shot
  /// includes, it gives the same view.
  std::string camera_yaml(const Pose& pose, size_t shot) const;
  std::vector<std::string> camera_settings(const View& view) const;

 private:
  std::vector<const AdjustableNode*> nodes_in(std::span<const ActiveShot> active) const;
  const Value* own_section(size_t shot) const;

  ValuePtr root_;
  std::vector<Shot> shots_;
  bool live_;
  std::vector<std::vector<Slider>> sliders_;  ///< By shot.
  std::vector<AdjustableNode> nodes_;
};

}  // namespace beltrace
