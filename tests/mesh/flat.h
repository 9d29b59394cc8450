// Looking at a mesh file that lies in the square from (-1, -1) to (1, 1).
#pragma once

#include <fmt/format.h>

#include "support.h"

namespace beltrace {

inline std::string sample(const std::string& name) { return BELTRACE_SOURCE "/tests/mesh/samples/" + name; }

/// Seen along z, 20 pixels across, with its albedo from channel 4 on.
inline Image flat_view(const std::string& file, const std::string& lighting = "") {
  return render(fmt::format(R"(
image: {{size: [20, 20], background: transparent, passes: albedo}}
render: {{samples: 64}}
camera: {{position: [0, 0, 5], look_at: [0, 0, 0], projection: orthographic, height: 2}}
objects: [{{type: mesh, file: '{}'}}]
{})",
                            file, lighting));
}

/// The albedo of the top left, top right, bottom left and bottom right quarters, each as the first letter of black
/// (K), blue, green, cyan, red, magenta, yellow or white; or ? if it is none of them.
inline std::string quarters(const std::string& file) {
  const Image image = flat_view(file);
  std::string letters;
  for (const auto& [x, y] : {std::pair{5, 5}, {14, 5}, {5, 14}, {14, 14}}) {
    const Color color = color_at(image, x, y, 4);
    const Color pure{std::round(color.x), std::round(color.y), std::round(color.z)};
    letters += near(color, pure, 0.01) ? "KBGCRMYW"[static_cast<int>(dot(pure, Vec{4, 2, 1}))] : '?';
  }
  return letters;
}

}  // namespace beltrace
