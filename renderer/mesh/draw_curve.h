// From a path to a tube or a ribbon: it is sampled finely, framed, and thinned to the ribs that its shape needs.
#pragma once

#include "mesh/curve_path.h"
#include "mesh/drawing.h"
#include "motion/framed_curve.h"

namespace beltrace {

struct CurveStyle {
  View4 view{};
  Framing framing = Framing::closed;
  FrameChoices choices{};
  double roll = 0;
  std::optional<int> segments{};  ///< Even steps, in place of those that the shape needs.
  /// A tube's radius or a ribbon's width, by t. The curve is undefined where this is.
  std::function<std::optional<double>(double)> size = [](double) { return 1.0; };
  std::optional<double> thickness{};  ///< If it is a ribbon.
  DepthPalette palette{};             ///< Its reach is found here.
  int triads = 0;                     ///< On each piece.
  double triad_size = 0;
};

/// Its `faces` are a tube, or a ribbon's front and back. Its `lines` are the triads.
struct DrawnCurve : Drawing {
  std::vector<Quaternion> frames{};  ///< Of all the pieces, one after another.
  double frame_length = 0;
  bool is_closed = true;  ///< Every piece is.
};

/// `tolerance` is a share of each curve's radius, or of 200 times its section's if that is less. Throws InputError.
DrawnCurve draw_curve(const CurvePaths& paths, CurveStyle style, double tolerance);

/// Its frames at the ends of so many even segments. Throws InputError if it is undefined at any.
std::vector<Station> even_stations(CurvePath path, CurveStyle style, int segments);

}  // namespace beltrace
