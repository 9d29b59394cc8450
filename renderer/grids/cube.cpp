// Gaussian's cube files.
#include <fmt/format.h>

#include "grids/readers.h"

namespace beltrace {
namespace {

constexpr double bohr = 0.529177210903;  ///< In ångströms.

std::vector<double> header_line(ByteSource& in, size_t least, std::string_view what) {
  in.has_more_text();
  const std::string_view ahead = in.peek(400).substr(0, 400);
  std::vector<double> numbers = numbers_of(ahead.substr(0, ahead.find_first_of("\r\n")));
  if (ahead.empty()) in.fail_in_text("it is cut short");
  if (numbers.size() < least) in.fail_in_text(fmt::format("there should be {}", what));
  in.line();
  return numbers;
}

}  // namespace

GridFile read_cube(ByteSource& in, const GridRequest& request) {
  in.line();
  in.line();
  const std::vector<double> first = header_line(in, 4, "the number of atoms, and the origin");
  Vec count;
  Vec3<Vec> steps;
  double unit = bohr;
  for (int axis = 2; axis >= 0; --axis) {
    const std::vector<double> own = header_line(in, 4, "a count and a step");
    count[axis] = abs(own[0]);
    steps[axis] = {own[1], own[2], own[3]};
    if (own[0] < 0) unit = 1;
  }
  std::vector<Nucleus> atoms;
  while (static_cast<double>(atoms.size()) < abs(first[0])) {
    const std::vector<double> own = header_line(in, 4, "an atom's number, charge and position");
    const size_t x = own.size() > 4 ? 2 : 1;
    atoms.push_back({static_cast<int>(clamp(own[0], 0, 200)), Vec{own[x], own[x + 1], own[x + 2]} * unit});
  }
  const double orbitals = first[0] < 0 ? in.number() : 0;
  const SampleLayout layout = request.layout(count, first[0] < 0 ? orbitals : first.size() > 4 ? first[4] : 1, 0);
  for (size_t i = 0; first[0] < 0 && i < layout.fields; ++i) in.number();

  GridFile file{
      read_samples(text_numbers(in, layout.numbers()), layout, request.scale), GridFile::Kind::electronic,
      Transform::frame({steps.x * unit, steps.y * unit, steps.z * unit}, Vec{first[1], first[2], first[3]} * unit)};
  if (in.has_more_text()) in.fail_in_text("it goes on past the values that its header counts");
  file.is_reversed = true;
  file.atoms = std::move(atoms);
  return file;
}

}  // namespace beltrace
