// What nodes give beside their geometry: labels, reports for `inspect`, and paths for plots.
#pragma once

#include <functional>
#include <map>

#include "field/node.h"
#include "image/overlay.h"
#include "mesh/closure.h"
#include "motion/framed_surface.h"
#include "scene/evaluation.h"

namespace beltrace {

/// A mark whose lengths are still in points, and whose places may still be in space.
struct Label {
  struct Place {
    Vec at;
    bool in_space = false;  ///< Otherwise x and y are shares of the picture, from its top left.
  };

  Mark mark;
  Place place;
  std::optional<Place> arrow{};
  Vec2<double> offset{};
  bool has_color = false;  ///< If not, it gets one that stands out from the background.
  bool has_halo = false;
  bool gives_way = false;  ///< It is moved off the other labels.
  bool hides = false;      ///< When its point cannot be seen.
  Location where{};        ///< If it is written in the scene, and not made by a node.

  /// The name of a point of a plot, which the user cannot move.
  static Label naming(const Vec& point, std::string_view math, const Vec2<double>& anchor = {0.5, 0.5}) {
    return {.mark = {.text = RichText::math(math), .anchor = anchor, .size = 0},
            .place = {point, true},
            .has_halo = true,
            .gives_way = true};
  }
};

/// What `inspect` says of an object.
struct Report {
  struct Stage {
    std::vector<Node::Deformed> deformations;
    Transform transform;
  };

  std::string name;
  Vec position{};
  Quaternion rotation{};
  double lipschitz = 1;
  std::map<std::string, std::vector<double>> figures{};
  std::vector<std::shared_ptr<const Stage>> stages{};  ///< Its own, and then those of the nodes that hold it.
};

struct NamedField {
  std::string name;
  std::shared_ptr<const Expression> expression;
};

/// What an S³ plot draws of a named node.
struct QuaternionPath {
  std::vector<Quaternion> samples{};
  std::vector<Quaternion> keys{};
  std::vector<Quaternion> control_polygon{};
  std::optional<Quaternion> now{};
  std::vector<std::array<Quaternion, 4>> cubics{};
  std::shared_ptr<const FrameGrid> sheet{};  ///< A surface has this in place of `samples`.
};

/// Gives a node's path when a plot asks for it.
struct PathSource {
  std::function<QuaternionPath(Evaluation&)> path;
  Identity identity{};
};

using SharedPathSource = std::shared_ptr<const PathSource>;

inline SharedPathSource path_source(std::function<QuaternionPath(Evaluation&)> path) {
  return std::make_shared<const PathSource>(PathSource{std::move(path)});
}

/// What a type of node has to say of itself.
struct Notes {
  std::map<std::string, std::vector<double>> figures{};
  SharedPathSource path{};
  Closure closure = Closure::exact;  ///< Of its meshes.
};

}  // namespace beltrace
