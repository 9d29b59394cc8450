// OBJ's materials, with the usual additions for roughness, metal and glow.
#include <fmt/format.h>

#include <algorithm>

#include "mesh/formats/scanner.h"
#include "system/text.h"

namespace beltrace {
namespace {

bool is_number(std::string_view word) {
  return std::ranges::any_of(word, is_digit) && word.find_first_not_of("0123456789+-.eE") == std::string::npos;
}

/// One material's statements, which mean something only together.
class Definition {
 public:
  Definition(Scanner& scanner, const fs::path& path, Reading& reading)
      : scanner_(scanner), path_(path), reading_(reading) {}

  void statement(const std::string& keyword) {
    if (keyword == "kd") look_.color = min(color(look_.color), splat(1.0));
    if (keyword == "ke") look_.glow = color({});
    if (keyword == "tf") filter_ = min(color(filter_), splat(1.0));
    if (keyword == "d") dissolve_ = number(0, 1);
    if (keyword == "tr") look_.opacity = 1 - number(0, 1);
    if (keyword == "pr") look_.roughness = number(0, 1);
    if (keyword == "pm") look_.metallic = number(0, 1);
    if (keyword == "ni") ior_ = number(1, 5);
    if (keyword == "illum") illumination_ = number(0, 10);
    if (keyword == "map_kd" || keyword == "map_ke" || keyword == "map_d") {
      (keyword == "map_kd" ? look_.color_map : keyword == "map_ke" ? look_.glow_map : look_.opacity_map) = map();
    } else if (keyword.starts_with("map_") || keyword == "bump" || keyword == "norm" || keyword == "disp") {
      reading_.warn(fmt::format("its {} textures are not supported, and are left out", quote(keyword)));
    }
  }

  Look finish() {
    look_.opacity = dissolve_.value_or(look_.opacity);
    look_.opacity_may_be_grey = true;
    // A map stands in for its colour, which Maya writes as black and Blender as grey.
    if (look_.color_map) look_.color = splat(1.0);
    if (look_.glow_map && largest(look_.glow) == 0) look_.glow = splat(1.0);
    if (illumination_ == 1) look_.kind = Look::Kind::matte;
    if (illumination_ == 7 && look_.opacity == 1 && !look_.opacity_map) {
      look_.kind = ior_ > 1 ? Look::Kind::glass : Look::Kind::pane;
      look_.color = filter_;
    }
    if (ior_ > 1) look_.ior = max(ior_, 1.01);
    return look_;
  }

 private:
  double number(double low, double high) {
    std::string_view word = scanner_.word_on_line();
    if (word == "-halo") word = scanner_.word_on_line();
    const double value = scanner_.number(word);
    return value > low ? min(value, high) : low;
  }

  /// One number is a grey.
  Color color(const Color& otherwise) {
    if (const std::string_view kind = Scanner(scanner_).word_on_line(); kind == "spectral" || kind == "xyz") {
      scanner_.warn("only RGB colours are supported, so this is left out");
      return otherwise;
    }
    Color color = splat(number(0, 1e9));
    for (int i = 1; i < 3 && !Scanner(scanner_).word_on_line().empty(); ++i) color[i] = number(0, 1e9);
    return color;
  }

  /// Options, and then a name that may have spaces in it.
  std::optional<TextureMap> map() {
    static const std::set<std::string_view> with_numbers{"-s", "-o", "-t", "-mm", "-bm", "-boost", "-texres"};
    static const std::set<std::string_view> with_word{"-clamp",   "-blendu", "-blendv",    "-cc",
                                                      "-imfchan", "-type",   "-colorspace"};
    const auto peek = [&] { return Scanner(scanner_).word_on_line(); };
    UvMapping mapping;
    while (with_numbers.contains(peek()) || with_word.contains(peek())) {
      const std::string_view option = scanner_.word_on_line();
      if (with_word.contains(option) && scanner_.word_on_line() == "on" && option == "-clamp")
        mapping.wrap_u = mapping.wrap_v = UvMapping::Wrap::clamp;
      for (int i = 0; with_numbers.contains(option) && is_number(peek()); ++i) {
        const double value = scanner_.number(scanner_.word_on_line());
        Vec& row = i == 0 ? mapping.u : mapping.v;
        if (option == "-s" && i < 2) row[i] = value;
        if (option == "-o" && i < 2) row.z = value;
      }
    }
    std::string_view name = scanner_.rest_of_line();
    if (name.size() > 2 && name.starts_with('"')) name = name.substr(1, name.size() - 2);
    auto map = name.empty() ? std::nullopt : reading_.texture(std::string(name), path_);
    if (map) map->mapping = mapping;
    return map;
  }

  Scanner& scanner_;
  const fs::path& path_;
  Reading& reading_;
  Look look_{.color = splat(0.6)};
  std::optional<double> dissolve_;  ///< It comes before `Tr`, on whose sense programs disagree.
  Color filter_{1, 1, 1};
  double ior_ = 1;
  double illumination_ = 2;  ///< 1 has no highlight, and 7 refracts.
};

}  // namespace

void read_mtl(std::string_view bytes, const fs::path& path, Reading& reading, std::map<std::string, Look>& looks) {
  std::string storage;
  Scanner scanner(narrow_text(bytes, storage), reading, path.filename().string() + ", ");
  std::map<std::string, Definition> definitions;
  Definition* current = nullptr;
  while (scanner.more()) {
    const std::string keyword = ascii_lower(scanner.word());
    if (keyword == "newmtl") {
      current = &definitions.try_emplace(std::string(scanner.rest_of_line()), scanner, path, reading).first->second;
    } else if (current != nullptr) {
      current->statement(keyword);
    }
    scanner.rest_of_line();
  }
  for (auto& [name, definition] : definitions) looks[name] = definition.finish();
  if (looks.empty() || std::ranges::any_of(looks, [](const auto& named) { return named.second.opacity > 0; }))
    return;
  reading.warn("every material is wholly transparent, so they are drawn opaque");
  for (auto& [name, look] : looks) look.opacity = 1;
}

}  // namespace beltrace
