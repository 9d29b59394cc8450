// Wavefront's OBJ.
#include <fmt/format.h>

#include <sstream>

#include "mesh/formats/scanner.h"
#include "system/text.h"

namespace beltrace {
namespace {

class ObjReader {
 public:
  ObjReader(std::string_view text, Reading& reading) : scanner_(text, reading), reading_(reading) {}

  Soup read() {
    while (scanner_.more()) {
      statement(scanner_.word());
      scanner_.skip_line();
    }
    check_indices();
    choose_looks();
    return std::move(soup_);
  }

 private:
  /// The greatest index into a list, and its line. A face may come before its vertices.
  struct Greatest {
    int64_t index = 0;
    size_t line = 0;
  };

  void statement(std::string_view keyword) {
    static const std::set<std::string_view> harmless{"g",   "o",     "s",        "mg",      "vp",
                                                     "lod", "bevel", "c_interp", "d_interp"};
    if (keyword == "v") {
      vertex();
    } else if (keyword == "vn") {
      soup_.normals.push_back(triple().as<float>());
    } else if (keyword == "vt") {
      std::array<double, 2> uv{scanner_.number(scanner_.word_on_line())};
      scanner_.numbers_on_line(std::span(uv).subspan(1));
      soup_.uvs.push_back({static_cast<float>(uv[0]), static_cast<float>(uv[1])});
    } else if (keyword == "f" || keyword == "fo") {
      face();
    } else if (keyword == "usemtl") {
      look_ = names_.try_emplace(std::string(scanner_.rest_of_line()), names_.size()).first->second;
    } else if (keyword == "mtllib") {
      libraries(std::string(scanner_.rest_of_line()));
    } else if (keyword == "l" || keyword == "p") {
      reading_.warn_of_lines();
    } else if (!harmless.contains(keyword)) {
      reading_.warn(fmt::format("its {} statements are not supported, and are left out", quote(keyword)));
    }
  }

  Vec triple() {
    Vec v;
    for (int i = 0; i < 3; ++i) v[i] = scanner_.number(scanner_.word_on_line());
    return v;
  }

  /// After x, y and z may come a divisor, or RGB, or RGBA.
  void vertex() {
    const Vec position = triple();
    std::array<double, 4> more{0, 0, 0, no_alpha};
    const size_t count = scanner_.numbers_on_line(more);
    soup_.positions.push_back(count == 1 ? position / more[0] : position);
    if (count < 3) return;
    tint_of_.resize(soup_.positions.size(), Soup::none);
    tint_of_.back() = push(soup_.tints, {Vec{more[0], more[1], more[2]}.as<float>(), static_cast<float>(more[3])});
  }

  /// Takes the first of "1/2/3" off it. They count from 1, or back from the end of the list so far.
  uint32_t index(std::string_view& word, size_t size, Greatest& greatest) {
    const std::string_view part = word.substr(0, word.find('/'));
    word.remove_prefix(std::min(part.size() + 1, word.size()));
    const bool optional = &greatest != &position_;
    if (part.empty() && optional) return Soup::none;
    const int64_t written = scanner_.integer(part);
    if (written == 0 && optional) return Soup::none;
    const int64_t index = written < 0 ? static_cast<int64_t>(size) + written + 1 : written;
    if (index < 1) scanner_.fail(fmt::format("the index {} is before the first, which is 1", written));
    if (index > greatest.index) greatest = {index, scanner_.line()};
    return static_cast<uint32_t>(index - 1);
  }

  void face() {
    uint32_t size = 0;
    for (std::string_view word; !(word = scanner_.word_on_line()).empty(); ++size) {
      Soup::Corner corner{index(word, soup_.positions.size(), position_)};
      corner.uv = index(word, soup_.uvs.size(), uv_);
      corner.normal = index(word, soup_.normals.size(), normal_);
      soup_.corners.push_back(corner);
    }
    if (size < 3) reading_.warn_of_lines();
    soup_.faces.push_back({size, look_});
  }

  /// The line is one name with spaces in it, or several names.
  void libraries(const std::string& line) {
    if (library(line)) return;
    std::istringstream names(line);
    std::vector<std::string> missing;
    bool found = false;
    for (std::string name; names >> name;) library(name) ? void(found = true) : missing.push_back(name);
    if (!found && library(reading_.path().stem().string() + ".mtl")) return;  // The two were renamed together.
    for (const std::string& name : found ? missing : std::vector{line})
      reading_.warn(fmt::format("the material file {} is missing, so the mesh loses its own colours", name));
  }

  bool library(const std::string& name) {
    const auto path = reading_.find(name.size() > 2 && name[0] == '"' ? name.substr(1, name.size() - 2) : name);
    if (path && libraries_.insert(*path).second) read_mtl(read_file(*path), *path, reading_, defined_);
    return path.has_value();
  }

  void check_indices() {
    const auto check = [](const Greatest& greatest, size_t size, std::string_view what) {
      if (static_cast<size_t>(greatest.index) <= size) return;
      throw InputError(
          fmt::format("line {}: a face names {} {}, of {}", greatest.line, what, greatest.index, size));
    };
    check(position_, soup_.positions.size(), "vertex");
    // Some programs write these indices even when they are told to leave out the lists.
    if (!soup_.uvs.empty()) check(uv_, soup_.uvs.size(), "texture coordinate");
    if (!soup_.normals.empty()) check(normal_, soup_.normals.size(), "normal");
    for (Soup::Corner& corner : soup_.corners) {
      if (soup_.uvs.empty()) corner.uv = Soup::none;
      if (soup_.normals.empty()) corner.normal = Soup::none;
    }
  }

  /// A texture comes before the vertices' colours, and they come before a material's colour.
  void choose_looks() {
    decode_tints(soup_.tints);
    tint_of_.resize(soup_.positions.size(), Soup::none);
    const Look grey{.color = splat(0.6)};
    if (!libraries_.empty()) soup_.looks.assign(names_.size() + 1, grey);
    for (const auto& [name, index] : names_) {
      if (const auto found = defined_.find(name); found != defined_.end()) {
        soup_.looks[index] = found->second;
      } else if (!libraries_.empty()) {
        reading_.warn(fmt::format("no material file has {}, so its faces are grey", quote(name)));
      }
    }
    std::map<uint32_t, uint32_t> whitened;
    auto first = soup_.corners.begin();
    for (auto& [size, look] : soup_.faces) {
      const std::span corners(std::exchange(first, first + size), size);
      look = libraries_.empty() ? Soup::none : std::min(look, static_cast<uint32_t>(names_.size()));
      if (look != Soup::none && soup_.looks[look].color_map) continue;
      for (Soup::Corner& corner : corners) corner.tint = tint_of_[corner.position];
      if (look == Soup::none || size == 0 || corners[0].tint == Soup::none) continue;
      const auto [entry, added] = whitened.try_emplace(look, soup_.looks.size());
      if (added) soup_.looks.emplace_back(Look(soup_.looks[look])).color = splat(1.0);
      look = entry->second;
    }
  }

  Scanner scanner_;
  Reading& reading_;
  Soup soup_;
  std::vector<uint32_t> tint_of_;  ///< By position.
  Greatest position_, uv_, normal_;
  std::set<fs::path> libraries_;
  std::map<std::string, Look> defined_;
  std::map<std::string, uint32_t> names_;  ///< Those that faces use.
  uint32_t look_ = Soup::none;
};

}  // namespace

Soup read_obj(std::string_view bytes, Reading& reading) {
  std::string storage;
  return ObjReader(narrow_text(bytes, storage), reading).read();
}

}  // namespace beltrace
