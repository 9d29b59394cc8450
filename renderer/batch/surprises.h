#pragma once

#include <set>

#include "scene/frame.h"

namespace beltrace {

/// Warns of what a finished picture shows that its maker is unlikely to have meant. Each kind is said once.
class Surprises {
 public:
  explicit Surprises(Progress progress) : progress_(std::move(progress)) {}

  /// The image has no labels yet.
  void look_at(int number, const Frame& frame, const Image& image, bool has_hits);

 private:
  void say_once(const std::string& kind, const std::string& message);

  Progress progress_;
  std::set<std::string> said_;
};

}  // namespace beltrace
