#pragma once

#include <map>
#include <set>

#include "scene/shot.h"

namespace beltrace {

/// What a check has read, held for the render that follows, so that a frame is not read twice. It holds the first
/// few megabytes only, which keeps memory flat in the number of frames.
class KeptStates {
 public:
  explicit KeptStates(const Overrides& overrides = {}) : overrides_(overrides) {}

  /// For one call of take().
  void add(size_t shot, double time, ShotState state);
  /// For one more, if that state is held already.
  void add_again(size_t shot, double time);
  std::optional<ShotState> take(size_t shot, double time, const Overrides& overrides);

 private:
  struct Kept {
    ShotState state;
    size_t takers = 1;
  };
  /// By shot and time. A shot in which nothing moves has one, at time 0.
  using States = std::map<std::pair<size_t, double>, Kept>;

  size_t bytes_in(const Node& node, bool starts_shot);
  States::iterator find(size_t shot, double time);

  Overrides overrides_;
  States states_;
  std::set<const Mesh*> meshes_;  ///< That have been counted.
  size_t bytes_ = 0;
};

}  // namespace beltrace
