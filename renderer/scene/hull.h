#pragma once

#include <span>
#include <vector>

#include "field/node.h"

namespace beltrace {

/// Where a shot's bounded objects go, over its whole length.
struct Subject {
  std::vector<Vec> outline;  ///< Its outermost points, or near enough.
  double lowest = 0;         ///< A height that nothing goes below.
};

/// The outermost of many points, in each of some fixed directions. Unlike Bounds it is an estimate, and a close
/// one, so it is for framing a picture.
class Hull {
 public:
  Hull();

  void add(const Vec& point);
  /// Points on the bounded leaves, through their deformations.
  void add(std::span<const Node> objects);

  /// None if nothing has been added.
  std::vector<Vec> points() const;

 private:
  struct Extreme {
    Vec direction;
    Vec point{};
    double height = -infinity;
  };

  std::vector<Extreme> extremes_;
};

}  // namespace beltrace
