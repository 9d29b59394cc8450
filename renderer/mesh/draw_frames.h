// A grid of frames as a sheet on S³.
#pragma once

#include "mesh/drawing.h"
#include "motion/s3_view.h"

namespace beltrace {

/// The sheet through the frames, with so many of the grid's lines of constant u and of constant v as its `lines`.
/// It is left open where the frames jump. The view must be of one half if it has two balls.
Drawing draw_frames(const FrameGrid& frames, const S3View& view, const Vec2<int>& lines, double line_radius);

/// Where that sheet meets the equator w = 0, as the vector parts of segments.
std::vector<std::array<Vec, 2>> equator_of(const FrameGrid& frames, const S3View& view);

}  // namespace beltrace
