// Geomview's OOGL, of which OFF is one type, with Meshview's additions. oogl.cpp reads how objects nest,
// oogl_bodies.cpp each type, and oogl_parts.cpp what the types share: keywords, vertices and colours.
#pragma once

#include "mesh/formats/scanner.h"

namespace beltrace {

/// A type's name, with the letters round it that say what each vertex holds.
struct OoglKeyword {
  std::string_view type{};  ///< Empty if it is none that we read.
  std::string_view rest{};  ///< ModelNet's files have no space before the first count.
  size_t uvs = 0;           ///< How many numbers: 2 for ST, and 3 for U.
  size_t tints = 0;         ///< C, and a second C for the back.
  size_t object_tints = 0;  ///< Likewise after the name, for the whole object.
  size_t face_tints = 0;    ///< D, and a second D: likewise for each face.
  bool sized = false;       ///< S: the size of dots or lines follows.
  bool normal = false;      ///< N
  bool heights = false;     ///< Z: x and y are the indices.
  bool fourth = false;      ///< 4: there is one more number, a divisor or a coordinate.
  bool wraps_u = false;
  bool wraps_v = false;
  bool counted = false;  ///< n: the dimension follows the keyword.
  size_t dimension = 3;

  static OoglKeyword of(std::string_view word);
  size_t coordinates() const { return (heights ? 1 : dimension) + (fourth ? 1 : 0); }
  size_t size() const { return coordinates() + (normal ? 3 : 0) + 4 * tints + uvs; }
};

/// Reads the parts of objects into one soup.
class OoglReader {
 public:
  OoglReader(std::string_view text, Reading& reading) : scanner(text, reading), reading(reading) {
    scanner.heed_braces();
  }

  /// What follows the keyword of any type but LIST and FRAMES.
  void body(OoglKeyword keyword);

  /// Returns a corner for each. Other programs write an OFF's vertices one to a line, with more numbers than the
  /// keyword says or with no alpha; `lines_after` is how many lines must follow them for that to be the reading.
  std::vector<Soup::Corner> vertices(const OoglKeyword& keyword, size_t count,
                                     std::optional<size_t> lines_after = {});
  /// The rest of a face's line: nothing, a number in the colour map, RGB or RGBA. Returns its tint, or none.
  uint32_t face_tint();
  /// Four numbers, or eight for a front and a back.
  uint32_t tint(bool two_sided = false);
  /// What a face has if only others have colours.
  uint32_t grey_tint();
  /// A count of things that each take at least a byte of what is left.
  uint32_t count(std::string_view what, std::string_view word = {});

  Scanner scanner;
  Reading& reading;
  Soup soup;

 private:
  /// How many words each line has, if each holds just one vertex.
  std::optional<size_t> words_a_line(size_t count, size_t lines_after) const;
  double number() { return scanner.number(scanner.word()); }
  Tint levels(bool has_alpha = true);
  void add_position(const OoglKeyword& keyword);
  void add_back_tints(size_t first, std::vector<Tint> backs);
  uint32_t add_tint(Tint level, double top);
  Tint mapped_level(double index);

  std::optional<std::vector<Tint>> color_map_;
};

}  // namespace beltrace
