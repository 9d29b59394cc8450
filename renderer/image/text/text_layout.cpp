#include "image/text/text_layout.h"

#include <algorithm>

#include "beltrace/error.h"
#include "image/tex/piece.h"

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

void add_math(const RichText::Run& run, const Face& face, std::vector<TextBox>& lines) {
  const ParsedMath parsed = parse_math(run.text);
  if (!parsed.lacking.empty()) throw Error("only TeX can set " + parsed.lacking);
  for (auto first = parsed.atoms.begin();; lines.emplace_back()) {
    const auto end = std::ranges::find(first, parsed.atoms.end(), Atom::Kind::line_break, &Atom::kind);
    lines.back().append(strut(face));
    lines.back().append(set_math({first, end}, face));
    if (end == parsed.atoms.end()) return;
    first = end + 1;
  }
}

}  // namespace

TextBox lay_out(const RichText& text, const std::string& font, double alignment) {
  std::vector<TextBox> lines(1);
  for (const RichText::Run& run : text.runs) {
    const Face face = face_of(run, font);
    if (run.ends_line()) {
      lines.back().append(strut(face));
      lines.push_back(strut(face));
    } else if (run.tex) {
      lines.back().append(strut({face.family, run.tex->size}));
      lines.back().append(TextBox::of_tex(run.tex));
    } else if (run.is_math) {
      add_math(run, face, lines);
    } else {
      lines.back().append(TextBox::of_words(run.text, face, TextBox::Fit::lines));
    }
  }
  const double width = std::ranges::max_element(lines, {}, &TextBox::width)->width;
  TextBox whole;
  for (const TextBox& line : lines) whole.put(line, {(width - line.width) * alignment, whole.depth + line.height});
  return whole;
}

}  // namespace beltrace
