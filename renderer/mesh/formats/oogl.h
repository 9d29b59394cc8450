// What the object types of Geomview's OOGL share, of which OFF is one: keywords, vertices and faces' colours.
#pragma once

#include "mesh/formats/scanner.h"

namespace beltrace {

/// What each vertex holds, as the letters before a type's name say.
struct VertexLayout {
  bool uv = false;       ///< ST
  bool tint = false;     ///< C
  bool normal = false;   ///< N
  bool fourth = false;   ///< 4: the last coordinate is a divisor.
  bool counted = false;  ///< n: the dimension follows the keyword.
  size_t dimension = 3;

  /// Takes those letters off the keyword.
  static VertexLayout take_from(std::string_view& keyword);
  size_t coordinates() const { return dimension + (fourth ? 1 : 0); }
  size_t size() const { return coordinates() + (normal ? 3 : 0) + (tint ? 4 : 0) + (uv ? 2 : 0); }
};

/// Reads the parts of objects into one soup.
class OoglReader {
 public:
  OoglReader(std::string_view text, Reading& reading) : scanner(text, reading), reading_(reading) {}

  /// Returns a corner for each. Other programs write a vertex a line, with more numbers than the keyword says or
  /// with no alpha; `lines_after` is how many lines must follow the vertices for that to be the reading.
  std::vector<Soup::Corner> vertices(const VertexLayout& layout, size_t count, size_t lines_after);
  /// The rest of a face's line: nothing, a number in the colour map, RGB or RGBA. Returns its tint, or none.
  uint32_t face_tint();
  /// What a face has if only others have colours.
  uint32_t grey_tint();

  Scanner scanner;
  Soup soup;

 private:
  /// How many words each line has, if each holds just one vertex.
  std::optional<size_t> words_a_line(size_t count, size_t lines_after) const;
  uint32_t add_tint(Tint level, double top);
  Tint mapped_level(double index);

  Reading& reading_;
  std::optional<std::vector<Tint>> color_map_;
};

}  // namespace beltrace
