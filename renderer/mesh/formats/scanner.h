#pragma once

#include "mesh/formats/readers.h"

namespace beltrace {

/// Splits a text format into words. `#` starts a comment, a backslash at the end of a line joins it to the next,
/// and lines end as on any system. A copy keeps the place, to look ahead from.
class Scanner {
 public:
  /// `label` goes before the line in messages, if the text is not the mesh's own file.
  Scanner(std::string_view text, Reading& reading, std::string label = "");

  /// From now on a brace is no part of a word, and ends its line's words.
  void heed_braces() { heeds_braces_ = true; }
  /// Passes this character, if it is next, on any line.
  bool accept(char c);

  /// The next word, on any line. Empty at the end.
  std::string_view word();
  /// Empty at the end of the line.
  std::string_view word_on_line();
  /// Without the space around it. A `#` in it is text, as in a name.
  std::string_view rest_of_line();
  /// Passes the rest of the line, and returns how many words it had.
  size_t skip_line();
  /// Passes any blank lines, and returns whether there is a word after them.
  bool more();

  /// These fail if the word is something else, or empty.
  double number(std::string_view word) const;
  int64_t integer(std::string_view word) const;
  /// A whole number below `limit`. `what` is the thing that it counts or names.
  uint32_t below(std::string_view word, size_t limit, std::string_view what) const;
  /// Takes the numbers that are left on the line, as far as there is room. Returns how many it took.
  size_t numbers_on_line(std::span<double> numbers);

  [[noreturn]] void fail(std::string_view why) const;
  void warn(std::string_view why) const;
  /// "line 3", after the label.
  std::string place() const;
  size_t line() const { return line_; }
  /// What has not been read.
  std::string_view rest() const { return rest_; }

 private:
  /// How long the line end at this place is; 0 if there is none.
  size_t line_end_at(size_t at) const;
  bool is_brace(char c) const { return heeds_braces_ && (c == '{' || c == '}'); }
  void skip_spaces();
  [[noreturn]] void expected(std::string_view what, std::string_view word) const;

  std::string_view rest_;
  size_t line_ = 1;
  Reading* reading_;
  std::string label_;
  bool heeds_braces_ = false;
};

}  // namespace beltrace
