#include "scene/bare_mesh.h"

#include <fmt/format.h>

#include "beltrace/error.h"
#include "mesh/drawing.h"
#include "mesh/formats/read.h"

namespace beltrace {
namespace {

std::string yaml_string(std::string_view text) {
  std::string quoted = "\"";
  for (const unsigned char c : text)
    quoted += c == '"' || c == '\\' || c < ' ' ? fmt::format("\\x{:02x}", c) : std::string(1, c);
  return quoted + '"';
}

/// None for a file of three dimensions, and for a damaged one, which the scene reports.
std::optional<Soup> soup_in_four_dimensions(const fs::path& file) {
  try {
    Model model = import_model(file, 0, ModelForm::soup_in_four_dimensions);
    return model.soup && !model.soup->fourths.empty() ? std::move(model.soup) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace

std::string scene_of_mesh(const fs::path& file) {
  std::string scene = fmt::format(
      "image: {{size: [960, 720]}}\nrender: {{samples: 32, denoise: true}}\nobjects: [{{name: mesh, type: mesh, "
      "file: {}",
      yaml_string(file.filename().string()));
  const std::optional<Soup> soup = soup_in_four_dimensions(file);
  double reach = soup ? reach_of(*soup) : 0;
  if (reach == 0) return scene + "}]\n";
  // It turns about the origin, so one that lies to a side is moved there; but not off S³.
  const auto [middle, longest_side] = box_of(*soup);
  if (length(middle) > 0.25 * reach && longest_side > 0 && abs(reach - 1) > 1e-3) {
    scene += fmt::format(", fit: {}", longest_side);
    reach = reach_of(*soup, middle);
  }
  // The camera holds all that any turn can show, so that it stays still while the thing turns.
  return scene + fmt::format(
                     ", view4: {{projection: perspective, eye: {:g}}}}}]\n"
                     "camera: {{look_at: [0, 0, 0], position: [{:g}, {:g}, {:g}]}}\n",
                     2 * reach, 2.1 * reach, 1.6 * reach, 3.9 * reach);
}

}  // namespace beltrace
