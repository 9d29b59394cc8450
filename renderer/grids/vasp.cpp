// VASP's CHGCAR, ELFCAR, LOCPOT and their kin.
#include <fmt/format.h>

#include <sstream>

#include "grids/elements.h"
#include "grids/readers.h"
#include "system/text.h"

namespace beltrace {
namespace {

Vec three_numbers(ByteSource& in) {
  const Vec numbers{in.number(), in.number(), in.number()};
  in.line();
  return numbers;
}

/// From fractional coordinates. `stretch` is what Cartesian ones are multiplied by.
Transform read_lattice(ByteSource& in, Vec& stretch) {
  const std::vector<double> scale = numbers_of(in.line());
  if (scale.size() != 1 && scale.size() != 3) throw InputError("at line 2, there should be the scale");
  const Transform given = Transform::frame({three_numbers(in), three_numbers(in), three_numbers(in)});
  stretch = scale.size() == 3 ? Vec{scale[0], scale[1], scale[2]}
                              : splat(scale[0] < 0 ? std::cbrt(-scale[0] / abs(given.determinant())) : scale[0]);
  return Transform::scaling(stretch) * given;
}

char first_letter(const std::string& line) {
  return ascii_lower(line + '.')[(line + '.').find_first_not_of(" \t")];
}

std::vector<Nucleus> read_atoms(ByteSource& in, const Transform& lattice, const Vec& stretch) {
  std::vector<int> elements;
  std::string line = in.line();
  for (; is_ascii_letter(first_letter(line)); line = in.line()) {  // VASP 4 has no names.
    std::istringstream names(line);
    for (std::string name; names >> name;) elements.push_back(ChemicalElement::number_of(name));
  }
  std::vector<double> counts;
  for (; !numbers_of(line).empty(); line = in.line())
    std::ranges::copy(numbers_of(line), std::back_inserter(counts));
  if (counts.empty()) in.fail_in_text("the counts of the atoms should have come");
  if (first_letter(line) == 's') line = in.line();  // Selective dynamics.
  const bool is_cartesian = first_letter(line) == 'c' || first_letter(line) == 'k';
  std::vector<Nucleus> atoms;
  for (size_t kind = 0; kind < counts.size(); ++kind) {
    for (const size_t before = atoms.size(); static_cast<double>(atoms.size() - before) < counts[kind];) {
      const Vec given = three_numbers(in);
      atoms.push_back(
          {kind < elements.size() ? elements[kind] : 0, is_cartesian ? given * stretch : lattice.point(given)});
    }
  }
  return atoms;
}

/// Augmentation charges and moments may come between two blocks. Returns whether there is another.
bool pass_to_next_block(ByteSource& in, const Vec& count) {
  while (in.has_more_text()) {
    const std::string line = in.line();
    if (line.find('.') == std::string::npos && numbers_of(line) == std::vector{count.x, count.y, count.z})
      return true;
  }
  return false;
}

}  // namespace

GridFile read_vasp(ByteSource& in, const GridRequest& request) {
  in.line();
  Vec stretch;
  const Transform lattice = read_lattice(in, stretch);
  std::vector<Nucleus> atoms = read_atoms(in, lattice, stretch);
  const Vec count = three_numbers(in);
  const SampleLayout layout = GridRequest{{}, {request.choice.name}, {}}.layout(count, 1, 0);
  for (size_t block = 0; block < request.choice.index; ++block) {
    if (!pass_to_next_block(in, count))
      request.layout(count, static_cast<double>(block + 1), 0);  // Which refuses it.
  }

  // Only its name tells a density, which is stored times the cell's volume, from a potential.
  const std::string name = ascii_lower(request.path.filename().string());
  const auto has = [&](std::string_view word) { return name.find(word) != std::string::npos; };
  const bool is_unscaled = has("elfcar") || has("locpot"),
             is_density = !is_unscaled && (has("chg") || has("aeccar"));
  const double factor = is_density ? 1 / abs(lattice.determinant()) : 1;
  const Numbers stored = text_numbers(in, layout.numbers());
  const auto scaled = [&](std::span<double> out) {
    stored(out);
    for (double& x : out) x *= factor;
  };
  GridFile file{read_samples(scaled, layout, request.scale), GridFile::Kind::electronic,
                lattice * Transform::scaling({1 / count.x, 1 / count.y, 1 / count.z})};
  in.drain();
  file.is_periodic = true;
  file.atoms = std::move(atoms);
  if (!is_unscaled && !is_density)
    file.doubt =
        "its name does not say whether it is a density, so its values are as stored; put CHGCAR, ELFCAR or LOCPOT "
        "in the name";
  return file;
}

}  // namespace beltrace
