#include "scene/bare_mesh.h"

#include <fmt/format.h>

#include "beltrace/error.h"
#include "mesh/drawing.h"
#include "mesh/formats/read.h"

namespace beltrace {
namespace {

std::string yaml_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    const bool escaped = c == '"' || c == '\\' || static_cast<unsigned char>(c) < ' ';
    quoted += escaped ? fmt::format("\\x{:02x}", static_cast<int>(c)) : std::string(1, c);
  }
  return quoted + '"';
}

/// 0 for a file of three dimensions, and for a damaged one, which the scene reports.
double reach_in_four_dimensions(const fs::path& file) {
  try {
    const Model model = import_model(file, 0, ModelForm::soup_in_four_dimensions);
    return model.soup && !model.soup->fourths.empty() ? reach_of(*model.soup) : 0;
  } catch (const InputError&) {
    return 0;
  }
}

}  // namespace

std::string scene_of_mesh(const fs::path& file) {
  const std::string common = fmt::format(
      "image: {{size: [960, 720]}}\nrender: {{samples: 32, denoise: true}}\nobjects: [{{name: mesh, type: mesh, "
      "file: {}",
      yaml_string(file.filename().string()));
  const double reach = reach_in_four_dimensions(file);
  if (reach == 0) return common + "}]\n";
  // The camera holds all that any turn can show, so that it stays still while the thing turns.
  return common +
         fmt::format(", view4: {{eye: {:g}}}}}]\ncamera: {{look_at: [0, 0, 0], position: [{:g}, {:g}, {:g}]}}\n",
                     2 * reach, 2.1 * reach, 1.6 * reach, 3.9 * reach);
}

}  // namespace beltrace
