#include "image/text/text_layout.h"

#include <algorithm>

#include "beltrace/error.h"
#include "image/tex/piece.h"
#include "system/text.h"

namespace beltrace {
namespace {

Face face_of(const RichText::Run& run, const std::string& font) {
  if (!font.empty()) return {font, 1, run.italic, run.bold};
  return {usual_family(run) + "," + (run.is_math ? symbol_families : "sans-serif"), run.is_math ? math_size : 1,
          run.italic, run.bold};
}

/// So that lines are evenly spaced, and a label does not shift with what is in it.
TextBox strut(const Face& face) {
  const TextBox line = TextBox::of_words("", face, TextBox::Fit::lines);
  return {.height = line.height, .depth = line.depth};
}

using Line = std::vector<TextBox>;

/// By its first letter outside mathematics.
bool reads_from_the_right(const RichText& text) {
  for (const RichText::Run& run : text.runs) {
    for (size_t at = 0; !run.is_math && at < run.text.size(); at = character_boundary(run.text, at + 1)) {
      const gunichar c = g_utf8_get_char_validated(&run.text[at], static_cast<gssize>(run.text.size() - at));
      if (g_unichar_isalpha(c) == 0) continue;
      return std::ranges::count(std::array{G_UNICODE_SCRIPT_HEBREW, G_UNICODE_SCRIPT_ARABIC,
                                           G_UNICODE_SCRIPT_SYRIAC, G_UNICODE_SCRIPT_THAANA, G_UNICODE_SCRIPT_NKO},
                                g_unichar_get_script(c)) > 0;
    }
  }
  return false;
}

void add_math(const RichText::Run& run, const Face& face, std::vector<Line>& lines) {
  const ParsedMath parsed = parse_math(run.text);
  if (!parsed.lacking.empty()) throw Error("only TeX can set " + parsed.lacking);
  for (auto first = parsed.atoms.begin();; lines.emplace_back()) {
    const auto end = std::ranges::find(first, parsed.atoms.end(), Atom::Kind::line_break, &Atom::kind);
    lines.back().insert(lines.back().end(), {strut(face), set_math({first, end}, face)});
    if (end == parsed.atoms.end()) return;
    first = end + 1;
  }
}

}  // namespace

Face gap_face(double size) { return {face_of({.text = "", .is_math = true}, "").family, size}; }

TextBox lay_out(const RichText& text, const std::string& font, double alignment) {
  const bool from_the_right = reads_from_the_right(text);
  std::vector<Line> parts(1);
  for (const RichText::Run& run : text.runs) {
    const Face face = face_of(run, font);
    if (run.ends_line()) {
      parts.back().push_back(strut(face));
      parts.push_back({strut(face)});
    } else if (run.tex) {
      TextBox box = TextBox::of_tex(run.tex);
      for (const auto& [words, at, size] : run.tex->gaps) {
        const double unit = run.tex->size;
        box.put(TextBox::of_words(words, gap_face(size * unit), TextBox::Fit::ink), {at.x * unit, at.y * unit});
      }
      parts.back().insert(parts.back().end(), {strut({face.family, run.tex->size}), box});
    } else if (run.is_math) {
      add_math(run, face, parts);
    } else {  // The unseen mark gives a run of punctuation its line's direction.
      const bool needs_mark = from_the_right && text.runs.size() > 1;
      parts.back().push_back(TextBox::of_words((needs_mark ? "\u200F" : "") + run.text, face, TextBox::Fit::lines));
    }
  }
  std::vector<TextBox> lines;
  for (Line& line : parts) {
    if (from_the_right) std::ranges::reverse(line);
    lines.emplace_back();
    for (const TextBox& box : line) lines.back().append(box);
  }
  const double width = std::ranges::max_element(lines, {}, &TextBox::width)->width;
  TextBox whole;
  for (const TextBox& line : lines) whole.put(line, {(width - line.width) * alignment, whole.depth + line.height});
  return whole;
}

}  // namespace beltrace
