// What an S³ plot draws with.
#pragma once

#include "motion/s3_view.h"
#include "scene/types/nodes.h"

namespace beltrace {

/// A material, and the paler one that it has where w < 0.
struct Ink {
  Paint paint;
  std::optional<Paint> pale{};
};

/// Gathers the nodes of a plot.
class PlotCanvas {
 public:
  PlotCanvas(ShotReader& reader, const Properties& props);

  Ink ink(const MaterialPtr& front, const MaterialPtr& back) const;
  Ink ink(const Color& color);

  /// `size` is a multiple of the line's radius.
  void add_dot(const S3View& view, const Quaternion& q, double size, const Paint& paint);
  void add_line(const S3View& view, std::span<const Quaternion> path, double size, const Ink& ink);
  void add_sheet(const std::shared_ptr<const FrameGrid>& frames, const Vec2<int>& lines, const Ink& ink);
  /// The meshes since there were so many nodes always change together.
  void join_since(size_t nodes) { mark_as_run(std::span(nodes_).subspan(nodes)); }
  size_t size() const { return nodes_.size(); }
  /// The faint balls, and the names of the units.
  void add_backdrop();

  Node take() { return group_of(std::move(nodes_)); }
  const S3View& view() const { return view_; }

 private:
  /// The view whole, or its two halves if they are drawn apart.
  static std::vector<std::pair<S3View, Paint>> halves(const S3View& view, const Ink& ink, bool apart);
  void add_node(Node node) { nodes_.push_back(std::move(node)); }
  void add_pieces(std::span<const Piece> pieces, const Paint& paint, const Vec& origin = {});
  void add_spheres();
  void add_names();

  ShotReader& r_;
  const Properties& props_;
  S3View view_;
  double radius_;
  bool has_equator_;
  bool marks_minus_one_ = false;  ///< Where that falls on 1.
  std::vector<Node> nodes_;
};

}  // namespace beltrace
