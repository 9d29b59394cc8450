#pragma once

#include "field/program.h"
#include "mesh/vertex_attributes.h"

namespace beltrace {

/// Where a point of a solid is, for its textures.
struct TexturePlace {
  Vec rest;
  VertexAttributes attributes;
};

/// `local` is as in the part's Tag. A point within a mesh, as on a cut, has the attributes of the nearest face.
TexturePlace texture_place(const Part& part, const Vec& local, bool behind);

}  // namespace beltrace
