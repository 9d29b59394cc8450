#include "scene/bare_grid.h"

#include <fmt/format.h>

#include "document/writing.h"
#include "grids/elements.h"
#include "grids/first_look.h"

namespace beltrace {
namespace {

std::string point_in_yaml(const Vec& p) { return fmt::format("[{:.7g}, {:.7g}, {:.7g}]", p.x, p.y, p.z); }

/// In a crystal, each is brought into the cell, and one on a face is shown on the opposite face too.
std::vector<Nucleus> atoms_to_show(const GridFile& file) {
  constexpr size_t most = 20'000;
  constexpr double on_a_face = 1e-3;
  std::vector<Nucleus> shown;
  const Transform lattice = file.to_space * Transform::scaling(file.samples.count().as<double>());
  for (const auto& [element, position] : file.atoms) {
    if (!(length(position) < 1e9) || shown.size() > most) continue;
    Vec place = lattice.inverse().point(position);
    for (int axis = 0; axis < 3; ++axis) place[axis] -= floor(place[axis] + on_a_face);
    for (unsigned image = 0; image < (file.is_periodic ? 8 : 1); ++image) {
      const Vec other = place + Bounds::box({}, splat(1.0)).corner(image);
      if (largest(other) < 1 + on_a_face)
        shown.push_back({element, file.is_periodic ? lattice.point(other) : position});
    }
  }
  return shown;
}

std::string atoms_in_yaml(const std::vector<Nucleus>& atoms) {
  constexpr size_t most_to_bond = 2000;
  std::string balls, sticks;
  for (size_t i = 0; i < atoms.size(); ++i) {
    const ChemicalElement own = ChemicalElement::numbered(atoms[i].element);
    balls += fmt::format("{{type: sphere, radius: {:.3f}, translate: {}, material: \"{}\"}},\n",
                         0.13 + 0.17 * own.radius, point_in_yaml(atoms[i].position), own.color);
    for (size_t k = 0; k < i && atoms.size() <= most_to_bond; ++k) {
      const Vec bond = atoms[k].position - atoms[i].position;
      const double size = length(bond), other = ChemicalElement::numbered(atoms[k].element).radius;
      if (size < 0.3 || size > 1.2 * (own.radius + other) || min(own.radius, other) > 1.25) continue;
      const auto [w, v] = Quaternion::between(z_axis, bond / size);
      sticks += fmt::format(
          "{{type: capsule, radius: 0.07, height: {:.6g}, rotate: {{wxyz: [{}, {}, {}, {}]}}, translate: {}}},\n",
          size, w, v.x, v.y, v.z, point_in_yaml(atoms[i].position + bond / 2));
    }
  }
  return atoms.empty()
             ? ""
             : fmt::format("- {{name: atoms, type: union, material: \"#b9bcc2\", of: [\n{}{}]}}\n", balls, sticks);
}

std::string cell_in_yaml(const GridFile& file) {
  const Transform lattice = file.to_space * Transform::scaling(file.samples.count().as<double>());
  std::string corners;
  for (unsigned i = 0; i < 8; ++i)
    corners += point_in_yaml(lattice.point(Bounds::box({}, splat(1.0)).corner(i))) + ", ";
  return fmt::format(
      "- {{name: cell, type: mesh, show: edges, edge_radius: {:.3g}, material: \"#3a4150\", vertices: [{}],\n"
      "faces: [[0, 1, 3, 2], [4, 5, 7, 6], [0, 1, 5, 4], [2, 3, 7, 6]]}}\n",
      0.002 * lattice.stretch(), corners);
}

/// The two with the most spread go across the picture.
std::string camera_for(const Vec& spread) {
  const int thinnest = axis_of_largest(-spread);
  const Vec from = spread[thinnest] > 0.8 * largest(spread)
                       ? Vec{0.62, 0.45, 1}
                       : Transform().rows[thinnest] * 0.6 + Vec{0.4, 0.35, 0.45};
  return fmt::format("camera: {{from: {}}}\n", point_in_yaml(from));
}

}  // namespace

std::string scene_of_grid(const fs::path& file) {
  const std::string name = yaml_string(file.filename().string());
  std::optional<GridFile> grid;
  try {
    grid = read_grid(file, {});
  } catch (const InputError&) {  // The scene reports it.
    return "fields: {data: {file: " + name + "}}\nobjects: [{type: formula, f: data}]\n";
  }
  const FirstLook look(*grid);
  const std::vector<Nucleus> atoms = atoms_to_show(*grid);
  // A parameter's range is ±10⁹, so a level that is far from 1 is given in a unit of its own.
  const double size = look.level != 0 ? abs(look.level) : 1;
  const double unit = size > 1e6 || size < 1e-6 ? std::pow(10, floor(std::log10(size))) : 1;
  const int digits = 3 + static_cast<int>(clamp(std::log10(size / grid->range.width()), 0, 12));
  const auto surface = [&](std::string_view label, std::string_view relation, std::string_view color) {
    return fmt::format(
        "- {{name: {}, type: formula, f: data {}level{}, material: {{type: plastic, color: \"{}\", opacity: "
        "{}}}{}}}\n",
        label, relation, unit == 1 ? "" : fmt::format("*{}", unit), color, atoms.empty() ? 1 : 0.7,
        atoms.empty() ? ", back: \"#c5d9ea\"" : "");
  };
  const std::string surfaces =
      look.side == FirstLook::Side::both_signs
          ? surface("positive", "> ", "#2b7de0") + surface("negative", "< -", "#f0812a")
          : surface("surface", look.side == FirstLook::Side::above ? "> " : "< ", "#3f97d9");
  return fmt::format(
      "image: {{size: [960, 720]}}\nrender: {{samples: 32, denoise: true}}\n{}parameters: {{level: {:#.{}g}}}\n"
      "fields: {{data: {{file: {}{}}}}}\nobjects:\n{}{}",
      camera_for(look.spread), look.level / unit, digits, name, look.is_wild ? ", interpolation: linear" : "",
      surfaces, atoms_in_yaml(atoms) + (grid->is_periodic ? cell_in_yaml(*grid) : ""));
}

}  // namespace beltrace
