// Things of three or four dimensions, drawn as faces, tubes and balls.
#pragma once

#include "mesh/formats/soup.h"
#include "mesh/patch.h"
#include "motion/s3_view.h"

namespace beltrace {

/// Evenly spaced colours, for the depths from -reach to reach.
struct DepthPalette {
  std::vector<Color> colors{};
  double reach = 1;

  explicit operator bool() const { return !colors.empty(); }
  Tint at(double depth) const;
  /// Whether two depths are too far apart for their colours to be blended.
  bool needs_middle(double a, double b) const { return !colors.empty() && abs(a - b) > reach / 10; }
};

struct DrawingStyle {
  View4 view{};
  bool faces = true;
  bool edges = false;
  bool vertices = false;
  bool normals = false;
  std::optional<double> edge_radius{}, vertex_radius{};  ///< By default they suit the size and the spacing.
  DepthPalette palette{};                                ///< If it has colours, they are the tints of everything.

  bool is_rough = false;  ///< It is only for a sketch, or to frame the picture.

  Fingerprint fingerprint() const {
    return Fingerprint::of(is_rough, view, faces, edges, vertices, normals, edge_radius, vertex_radius,
                           palette.colors, palette.reach);
  }
};

/// Each part may be empty. All are to be moved by `origin`.
struct Drawing {
  std::vector<Piece> faces{};
  std::vector<Piece> lines{};  ///< A file's own, which show with its faces or with its edges.
  std::vector<Piece> edges{}, vertices{}, normals{};
  Vec origin{};

  size_t triangles() const;
};

/// A file's normals are kept only with `keeps_normals`. The rest are smooth except across creases, which are judged
/// in four dimensions, and so stay the same as it turns.
Drawing draw_soup(const Soup& soup, const DrawingStyle& style, double crease, bool keeps_normals);

/// Its edges are so many lines of constant u and of constant v, and its vertices are where those cross. Throws as
/// tessellate() does.
Drawing draw_patch(const Patch& patch, const DrawingStyle& style, const Vec2<int>& lines, double tolerance);

/// The greatest distance from `centre` of a vertex that is used.
double reach_of(const Soup& soup, const Quaternion& centre = {0, {}});

struct Box4 {
  Quaternion middle;
  double longest_side;
};
/// Round the vertices that are used.
Box4 box_of(const Soup& soup);

Piece piece_of(Mesh mesh);

/// Arrows for the frames' x, y and z.
std::vector<Piece> draw_triads(std::span<const Station> stations, double size);

// A grid of frames as a sheet on S³.
/// The sheet through the frames, with so many of the grid's lines of constant u and of constant v as its `lines`.
/// It is left open where the frames jump. The view must be of one half if it has two balls.
Drawing draw_frames(const FrameGrid& frames, const S3View& view, const Vec2<int>& lines, double line_radius);

/// Where that sheet meets the equator w = 0, as the vector parts of segments.
std::vector<std::array<Vec, 2>> equator_of(const FrameGrid& frames, const S3View& view);

}  // namespace beltrace
