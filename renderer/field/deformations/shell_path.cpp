#include "field/deformations/shell_path.h"

#include <fmt/format.h>

#include "beltrace/error.h"

namespace beltrace {

ShellPath::ShellPath(const ShellProfile& profile, const std::function<Quaternion(double)>& path)
    : profile_(profile) {
  std::vector<Record> table(pieces);
  Quaternion previous = path(0);
  for (int piece = 0; piece < pieces; ++piece) {
    std::array<Quaternion, 4> q{previous};
    for (int i = 1; i < 4; ++i) q[i] = previous = nearest_sign(path((piece + i / 3.0) / pieces), previous);
    const std::array<Quaternion, 4> power{q[0], q[0] * -5.5 + q[1] * 9 - q[2] * 4.5 + q[3],
                                          q[0] * 9 - q[1] * 22.5 + q[2] * 18 - q[3] * 4.5,
                                          (q[3] - q[0]) * 4.5 + (q[1] - q[2]) * 13.5};
    for (size_t i = 0; i < 4; ++i) {
      table[piece].values[4 * i] = static_cast<float>(power[i].w);
      for (int axis = 0; axis < 3; ++axis)
        table[piece].values[4 * i + 1 + axis] = static_cast<float>(power[i].v[axis]);
    }
    // q' lies in the hull of its Bézier points, and q is within a sixth of a piece of a unit sample.
    const double speed =
        max(max(length(power[1]), length(power[1] + power[2])), length(power[1] + power[2] * 2 + power[3] * 3));
    if (!(speed < 1)) {
      throw InputError(fmt::format("the rotation jumps, or is undefined, near w = {:.3f}; make it continuous in w",
                                   (piece + 0.5) / pieces));
    }
    rate_ = max(rate_, 2 * speed * pieces / (1 - speed / 6));
  }
  table_ = std::make_shared<const std::vector<Record>>(std::move(table));
}

Quaternion ShellPath::rotation(double w) const {
  const auto q = components(w);
  return normalize(Quaternion{q[0], {q[1], q[2], q[3]}});
}

Bounds ShellPath::image(const Bounds& solid) const {
  return profile_.image(solid.transformed(Transform::rotation(rotation(0))));
}

}  // namespace beltrace
