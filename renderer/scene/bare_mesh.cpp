#include "scene/bare_mesh.h"

#include <fmt/format.h>

#include "beltrace/error.h"
#include "document/writing.h"
#include "mesh/drawing.h"
#include "mesh/formats/read.h"

namespace beltrace {
namespace {

/// Empty for a damaged file, which the scene reports.
Model model_in_four_dimensions(const fs::path& file) {
  try {
    return import_model(file, 0, ModelForm::soup_in_four_dimensions);
  } catch (const InputError&) {
    return {};
  }
}

/// Whether its faces have next to no area when w is dropped, as those of the zw plane have.
bool is_seen_edge_on(const Soup& soup, double reach) {
  double area = 0;
  for (size_t face = 0, first = 0; face < soup.faces.size(); first += soup.faces[face++].size) {
    const auto at = [&](size_t i) { return soup.positions[soup.corners[first + i].position]; };
    for (size_t i = 2; i < soup.faces[face].size; ++i) area += length(cross(at(i - 1) - at(0), at(i) - at(0)));
  }
  return !soup.faces.empty() && area < 1e-6 * reach * reach;
}

}  // namespace

std::string scene_of_mesh(const fs::path& file) {
  constexpr size_t frames_a_pose = 12;
  const Model model = model_in_four_dimensions(file);
  std::string scene = "image: {size: [960, 720]}\nrender: {samples: 32, denoise: true}\n";
  if (!model.later_poses.empty())
    scene += fmt::format("animation: {{frames: {}}}\n", frames_a_pose * model.later_poses.size() + 1);
  scene += "objects: [{name: mesh, type: mesh, file: " + yaml_string(file.filename().string());
  const std::optional<Soup>& soup = model.soup;
  const auto reach_from = [&](const Quaternion& centre) {
    double most = reach_of(*soup, centre);
    for (const Soup& pose : model.later_poses) most = max(most, reach_of(pose, centre));
    return most;
  };
  double reach = soup && !soup->fourths.empty() ? reach_from({0, {}}) : 0;
  if (reach == 0) return scene + "}]\n";
  // It turns about the origin, so one that lies to a side is moved there; but not off S³.
  const auto [middle, longest_side] = box_of(*soup);
  if (length(middle) > 0.25 * reach && longest_side > 0 && abs(reach - 1) > 1e-3) {
    scene += fmt::format(", fit: {}", longest_side);
    reach = reach_from(middle);
  }
  // The camera holds all that any turn can show, so that it stays still while the thing turns.
  return scene + fmt::format(
                     ", view4: {{projection: perspective, eye: {:g}{}}}}}]\n"
                     "camera: {{look_at: [0, 0, 0], position: [{:g}, {:g}, {:g}]}}\n",
                     2 * reach, is_seen_edge_on(*soup, reach) ? ", turns: [{plane: yw, angle: 60}]" : "",
                     2.1 * reach, 1.6 * reach, 3.9 * reach);
}

}  // namespace beltrace
