// Text that has been laid out. Lengths are in ems of its label, from the left end of its baseline, with y down.
#pragma once

#include <pango/pangocairo.h>

#include <memory>
#include <string>
#include <vector>

#include "math/vec.h"

namespace beltrace {

struct TexPiece;

struct Face {
  std::string family;  ///< Or several, with commas between.
  double size = 1;
  bool italic = false;
  bool bold = false;
};

struct TextBox {
  using Point = Vec2<double>;

  struct Glyphs {
    std::shared_ptr<PangoLayout> layout;
    Point corner;  ///< Its top left.
    double scale;
  };
  struct Inset {
    std::shared_ptr<const TexPiece> piece;
    Point at;
  };

  /// How high and deep words count as: as their font's lines, or as their ink.
  enum class Fit : uint8_t { lines, ink };

  static TextBox of_words(const std::string& text, const Face& face, Fit fit);
  static TextBox of_tex(const std::shared_ptr<const TexPiece>& piece);

  /// Grows to hold the other, with its origin at that point.
  void put(const TextBox& other, const Point& at);
  void append(const TextBox& other) { put(other, {width, 0}); }
  void add_polygon(std::vector<Point> corners);

  /// Adds all but the insets to the path; or without `with_glyphs`, only the polygons.
  void trace(cairo_t* cairo, bool with_glyphs) const;
  /// Shows the glyphs as text.
  void show_glyphs(cairo_t* cairo) const;

  double width = 0, height = 0, depth = 0;
  double ink_left = 0, ink_right = 0;  ///< Of a box that is just words.
  std::vector<Glyphs> glyphs{};
  std::vector<std::vector<Point>> polygons{};
  std::vector<Inset> insets{};
};

}  // namespace beltrace
