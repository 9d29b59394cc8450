#pragma once

#include <functional>
#include <map>
#include <span>
#include <vector>

#include "field/cover.h"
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
  void add(const Vec& point) { extremes_.add(point); }
  /// Points on the bounded leaves, through their deformations.
  void add(std::span<const Node> objects);
  /// More roughly, and only for what stands well out from all the rest.
  void add_outliers(std::span<const Node> objects);

  /// None if nothing has been added.
  std::vector<Vec> points() const;
  /// On the bounded leaves of an object that has been added.
  Bounds bounds_of(const Node& object) const;
  /// How many solids have had to be searched for.
  size_t covers() const { return covers_.size(); }

 private:
  using Sink = std::function<void(const Vec&)>;

  struct Extremes {
    struct Extreme {
      Vec direction;
      Vec point{};
      double height = -infinity;
    };

    Extremes();
    void add(const Vec& point);

    std::vector<Extreme> all;
  };

  /// The sinks take points in the parent's space.
  void sample(const Node& node, int steps, const Sink& sink, const Sink& outliers);
  const std::vector<Vec>& covered(const Node& node);

  Extremes extremes_, outliers_;
  std::map<Fingerprint, Cover> covers_;
  std::map<Fingerprint, Extremes> meshes_;
  bool seeks_covers_ = false, has_cover_ = false;
};

}  // namespace beltrace
