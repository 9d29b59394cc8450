#include "mesh/formats/oogl.h"

#include <fmt/format.h>

#include <algorithm>

namespace beltrace {

OoglKeyword OoglKeyword::of(std::string_view word) {
  const auto take = [&](std::string_view letters) {
    const bool found = word.starts_with(letters);
    if (found) word.remove_prefix(letters.size());
    return found;
  };
  OoglKeyword keyword;
  const auto take_type = [&] {
    for (const std::string_view type :
         {"OFF", "MESH", "QUAD", "POLY", "SKEL", "VECT", "DOT", "LINE_STRIP", "LINE_LOOP", "LINE"}) {
      if (keyword.type.empty() && take(type)) keyword.type = type;
    }
    return !keyword.type.empty();
  };
  // The letters have an order, which many programs do not keep to.
  const std::map<std::string_view, bool*> flags{
      {"S", &keyword.sized},   {"N", &keyword.normal},  {"Z", &keyword.heights}, {"4", &keyword.fourth},
      {"u", &keyword.wraps_u}, {"v", &keyword.wraps_v}, {"n", &keyword.counted}};
  while (!take_type()) {
    if (const bool has_three = take("U"); has_three || take("ST")) {
      keyword.uvs = has_three ? 3 : 2;
    } else if (const bool of_faces = take("D"); of_faces || take("C")) {
      ++(of_faces ? keyword.face_tints : keyword.tints);
    } else if (const auto flag = flags.find(word.substr(0, 1)); flag != flags.end()) {
      *flag->second = take(flag->first);
    } else if (!take("3")) {
      return {};
    }
  }
  while (take("C")) ++keyword.object_tints;
  keyword.rest = word;

  const bool for_mesh = keyword.heights || keyword.wraps_u || keyword.wraps_v;
  const bool for_off = keyword.face_tints > 0 || !word.empty();
  const bool is_wrong = (for_mesh && keyword.type != "MESH") || (for_off && keyword.type != "OFF") ||
                        (keyword.sized && keyword.type != "DOT" && !keyword.type.starts_with("LINE")) ||
                        (keyword.heights && (keyword.fourth || keyword.counted)) ||
                        std::max({keyword.tints, keyword.face_tints, keyword.object_tints}) > 2;
  return is_wrong ? OoglKeyword() : keyword;
}

uint32_t OoglReader::count(std::string_view what, std::string_view word) {
  if (word.empty()) word = scanner.word();
  return scanner.below(word, scanner.rest().size() + 8, what);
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

Tint OoglReader::levels(bool has_alpha) {
  return {Vec{number(), number(), number()}.as<float>(), has_alpha ? static_cast<float>(number()) : no_alpha};
}

void OoglReader::add_position(const OoglKeyword& keyword) {
  std::array<double, 5> numbers{};
  for (size_t i = keyword.heights ? 2 : 0; i < keyword.dimension; ++i) numbers.at(i) = number();
  const bool is_coordinate = keyword.fourth && keyword.dimension == 3 && reading.in_four_dimensions();
  const double last = keyword.fourth ? number() : 1;
  if (last == 0 && !is_coordinate) {
    throw Unsupported(
        fmt::format("{}: a vertex's last number is a divisor, and it is 0; if it is a fourth coordinate, give the "
                    "node `view4: {{}}`",
                    scanner.place()));
  }
  const Vec position{numbers[0], numbers[1], numbers[2]};
  soup.positions.push_back(is_coordinate ? position : position / last);
  if (!is_coordinate && keyword.dimension < 4) return;
  soup.fourths.resize(soup.positions.size());
  soup.fourths.back() = is_coordinate ? last : numbers[3] / last;
}

void OoglReader::add_back_tints(size_t first, std::vector<Tint> backs) {
  if (backs.empty()) return;
  decode_tints(backs);
  while (soup.back_tints.size() < first) soup.back_tints.push_back(soup.tints[soup.back_tints.size()]);
  soup.back_tints.insert(soup.back_tints.end(), backs.begin(), backs.end());
}

std::vector<Soup::Corner> OoglReader::vertices(const OoglKeyword& keyword, size_t count,
                                               std::optional<size_t> lines_after) {
  const size_t words = (lines_after ? words_a_line(count, *lines_after) : std::nullopt).value_or(keyword.size());
  const size_t spare = words - std::min(words, keyword.size());
  if (spare > 0) reading.warn("its vertices have more numbers than its keyword says, and the rest are left out");

  const size_t first_tint = soup.tints.size();
  std::vector<Tint> backs;
  std::vector<Soup::Corner> corners;
  while (corners.size() < count) {
    Soup::Corner corner{static_cast<uint32_t>(soup.positions.size())};
    add_position(keyword);
    if (keyword.normal) corner.normal = push(soup.normals, Vec{number(), number(), number()}.as<float>());
    if (keyword.tints > 0) corner.tint = push(soup.tints, levels(words + 1 != keyword.size()));
    if (keyword.tints > 1) backs.push_back(levels());
    if (keyword.uvs > 0)
      corner.uv = push(soup.uvs, Vec2<float>{static_cast<float>(number()), static_cast<float>(number())});
    if (keyword.uvs > 2) number();
    if (spare > 0) scanner.skip_line();
    corners.push_back(corner);
  }
  decode_tints(std::span(soup.tints).subspan(first_tint));
  add_back_tints(first_tint, std::move(backs));
  return corners;
}

uint32_t OoglReader::tint(bool two_sided) {
  soup.tints.push_back(levels());
  decode_tints(std::span(soup.tints).last(1));
  if (two_sided) add_back_tints(soup.tints.size() - 1, {levels()});
  return static_cast<uint32_t>(soup.tints.size() - 1);
}

uint32_t OoglReader::add_tint(Tint level, double top) {
  decode_tints({&level, 1}, top);
  if (soup.tints.size() == soup.back_tints.size() || !(soup.tints.back() == level)) soup.tints.push_back(level);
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
    const auto path = reading.find("cmap.fmap");
    const std::string text = path ? read_file(*path) : "";
    for (Scanner rows(text, reading, "cmap.fmap, "); rows.more();) {
      const auto level = [&] { return static_cast<float>(rows.number(rows.word())); };
      color_map_->push_back({{level(), level(), level()}, level()});
    }
  }
  if (static_cast<size_t>(index) < color_map_->size()) return (*color_map_)[static_cast<size_t>(index)];
  reading.warn("its faces' colours are numbers in a map, so they are made up; put Geomview's cmap.fmap beside it");
  const auto wave = [&](double phase) { return 0.6 + 0.3 * std::cos(2.39996 * floor(index) + 2 * pi * phase); };
  return {Vec{wave(0), wave(1.0 / 3), wave(2.0 / 3)}.as<float>()};  // Hues a golden angle apart.
}

}  // namespace beltrace
