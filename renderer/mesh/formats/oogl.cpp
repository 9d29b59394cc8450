#include "mesh/formats/oogl.h"

#include <algorithm>

namespace beltrace {

VertexLayout VertexLayout::take_from(std::string_view& keyword) {
  const auto take = [&](std::string_view letters) {
    const bool found = keyword.starts_with(letters);
    if (found) keyword.remove_prefix(letters.size());
    return found;
  };
  VertexLayout layout{take("ST"), take("C"), take("N")};
  layout.tint = layout.tint || take("C");  // Some programs write NCOFF.
  layout.fourth = take("4");
  layout.counted = take("n");
  return layout;
}

std::optional<size_t> OoglReader::words_a_line(size_t count, size_t lines_after) const {
  Scanner ahead = scanner;
  std::optional<size_t> words;
  for (size_t line = 0; line < count + lines_after; ++line) {
    if (!ahead.more()) return std::nullopt;
    const size_t here = ahead.skip_line();
    if (line < count && here != words.value_or(here)) return std::nullopt;
    if (line < count) words = here;
  }
  return words;
}

std::vector<Soup::Corner> OoglReader::vertices(const VertexLayout& layout, size_t count, size_t lines_after) {
  const size_t words = words_a_line(count, lines_after).value_or(layout.size());
  const bool has_alpha = words + 1 != layout.size();
  const size_t spare = words - std::min(words, layout.size());
  if (spare > 0) reading_.warn("its vertices have more numbers than its keyword says, and the rest are left out");

  const auto number = [&] { return scanner.number(scanner.word()); };
  const auto triple = [&] { return Vec{number(), number(), number()}.as<float>(); };
  const auto add = [](auto& list, const auto& item) {
    list.push_back(item);
    return static_cast<uint32_t>(list.size() - 1);
  };
  const size_t first_tint = soup.tints.size();
  std::vector<Soup::Corner> corners;
  while (corners.size() < count) {
    Vec position;
    for (size_t i = 0; i < layout.dimension; ++i) position[static_cast<int>(i)] = number();
    Soup::Corner corner{add(soup.positions, layout.fourth ? position / number() : position)};
    if (layout.normal) corner.normal = add(soup.normals, triple());
    if (layout.tint)
      corner.tint = add(soup.tints, Tint{triple(), has_alpha ? static_cast<float>(number()) : no_alpha});
    if (layout.uv)
      corner.uv = add(soup.uvs, Vec2<float>{static_cast<float>(number()), static_cast<float>(number())});
    if (spare > 0) scanner.skip_line();
    corners.push_back(corner);
  }
  decode_tints(std::span(soup.tints).subspan(first_tint));
  return corners;
}

uint32_t OoglReader::add_tint(Tint level, double top) {
  decode_tints({&level, 1}, top);
  if (soup.tints.empty() || !(soup.tints.back() == level)) soup.tints.push_back(level);
  return static_cast<uint32_t>(soup.tints.size() - 1);
}

uint32_t OoglReader::grey_tint() { return add_tint({splat(2.0F / 3)}, 1); }

uint32_t OoglReader::face_tint() {
  std::array<double, 4> numbers{0, 0, 0, no_alpha};
  const size_t count = scanner.numbers_on_line(numbers);
  if (count == 2 || scanner.skip_line() > 0)
    scanner.fail("after its vertices a face may have a colour, of one, three or four numbers");
  if (count == 0) return Soup::none;
  if (count == 1) return add_tint(mapped_level(numbers[0]), 1);
  const bool in_bytes = std::ranges::any_of(numbers, [](double level) { return level > 1; });
  return add_tint({Vec{numbers[0], numbers[1], numbers[2]}.as<float>(), static_cast<float>(numbers[3])},
                  in_bytes ? 255 : 1);
}

Tint OoglReader::mapped_level(double index) {
  if (!(index >= 0 && index < 1e9)) scanner.fail("a colour's number in the map is out of range");
  if (!color_map_) {
    color_map_.emplace();
    const auto path = reading_.find("cmap.fmap");
    const std::string text = path ? read_file(*path) : "";
    for (Scanner rows(text, reading_, "cmap.fmap, "); rows.more();) {
      const auto level = [&] { return static_cast<float>(rows.number(rows.word())); };
      color_map_->push_back({{level(), level(), level()}, level()});
    }
  }
  if (static_cast<size_t>(index) < color_map_->size()) return (*color_map_)[static_cast<size_t>(index)];
  reading_.warn("its faces' colours are numbers in a map, so they are made up; put Geomview's cmap.fmap beside it");
  const auto wave = [&](double phase) { return 0.6 + 0.3 * std::cos(2.39996 * floor(index) + 2 * pi * phase); };
  return {Vec{wave(0), wave(1.0 / 3), wave(2.0 / 3)}.as<float>()};  // Hues a golden angle apart.
}

}  // namespace beltrace
