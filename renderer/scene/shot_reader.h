// What the builders of nodes, materials and lights are given, and what they gather, for one shot at one time.
#pragma once

#include <functional>
#include <map>

#include "field/node.h"
#include "image/overlay.h"
#include "light/camera.h"
#include "light/light.h"
#include "light/material.h"
#include "motion/framed_surface.h"
#include "scene/assets.h"
#include "scene/properties.h"

namespace beltrace {

inline constexpr size_t max_nodes = 500'000;
inline constexpr size_t max_made_triangles = 40'000'000;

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

/// What an S³ plot draws of a named node.
struct QuaternionPath {
  std::vector<Quaternion> samples{};
  std::vector<Quaternion> keys{};
  std::vector<Quaternion> control_polygon{};
  std::optional<Quaternion> now{};
  std::vector<std::array<Quaternion, 4>> cubics{};
  std::shared_ptr<const FrameGrid> sheet{};  ///< A surface has this in place of `samples`.
};

/// Where a shot's bounded objects go, over its whole length.
struct Subject {
  std::vector<Vec> outline;  ///< Its outermost points, or near enough.
  double lowest = 0;         ///< A height that nothing goes below.
};

struct ShotReader : Evaluation {
  /// What a node passes on to those below it.
  struct Inherited {
    std::optional<uint32_t> front, back;
    bool may_be_cut = false;  ///< They are in an intersection or a difference.
    bool deformed = false;
  };

  /// What the node that is being built has to say beside its geometry.
  struct Notes {
    std::map<std::string, std::vector<double>> figures{};
    std::function<QuaternionPath()> path{};
  };

  ShotReader(Problems& problems, const Clock& clock, Memo& memo, Assets& assets, const Value& shot);

  /// The value of this name under the shot's `materials` or `parts`: as written, or else in any letter case.
  const Value* named(std::string_view section, const std::string& name);
  /// Before that many more nodes are built. It stops the reading past `max_nodes`.
  void count_nodes(size_t more, const Location& where);
  size_t node_count() const { return node_count_; }
  /// For triangles that the program makes, as opposed to those of a file. It stops the reading past
  /// `max_made_triangles`.
  void count_triangles(size_t more, const Location& where);

  Assets& assets;
  const Value& shot;
  std::function<const Subject&()> subject;  ///< Found on first use. Empty in the readings that find it.
  std::shared_ptr<const TexChoice> tex;     ///< Null if the labels will not be shown.
  bool matte = false;                       ///< Plain colours are diffuse, as print wants.
  double mesh_tolerance = 0;                ///< 0 if deformed meshes need not be checked.

  std::vector<Material> materials;
  std::map<const Value*, uint32_t> material_of;
  std::map<std::array<double, 3>, uint32_t> material_of_color;
  std::map<std::shared_ptr<const Mesh>, uint32_t> material_of_piece;
  std::set<const Value*> parts_used;
  std::vector<Label> labels;
  std::vector<Report> reports;
  std::map<std::string, std::function<QuaternionPath()>> paths;

  Inherited inherited;
  Notes notes;
  size_t object_index = 0;
  Location node_place;  ///< Of the node that is being built.
  int node_depth = 0;

 private:
  std::map<std::string, const Value*> names_;
  size_t node_count_ = 0;
  size_t triangle_count_ = 0;
};

/// Runs `build`, and reports an InputError from it at `where`. Returns whether there was none.
bool report_at(ShotReader& reader, const Location& where, const std::function<void()>& build);

}  // namespace beltrace
