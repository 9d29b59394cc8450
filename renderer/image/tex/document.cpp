#include "image/tex/document.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <optional>
#include <utility>

#include "image/text/atoms.h"
#include "image/text/text_layout.h"
#include "image/text/tokens.h"

namespace beltrace {
namespace {

using Spellings = std::map<std::string_view, std::string_view>;

/// A symbol by its command, or an ASCII character. Nothing for any other.
std::optional<std::string> spelt_out(std::string_view character) {
  static const Spellings others{{"−", "-"}, {"°", "{}^\\circ"}, {"′", "{}^\\prime"}, {"²", "{}^2"}, {"³", "{}^3"}};
  if (static_cast<unsigned char>(character[0]) < 0x80)
    return static_cast<unsigned char>(character[0]) < ' ' ? " " : std::string(character);
  if (const auto found = others.find(character); found != others.end())
    return fmt::format("\\ensuremath{{{}}}", found->second);
  if (const Symbol* symbol = symbol_shown_as(character))
    return fmt::format("\\ensuremath{{\\{}}}", symbol->command);
  for (char capital = 'A'; capital <= 'Z'; ++capital) {
    if (double_struck(capital) == character) return fmt::format("\\ensuremath{{\\mathbb {}}}", capital);
  }
  return std::nullopt;
}

/// Whether TeX's own fonts have it, or a letter and an accent to make it of.
bool is_plain_latin(std::string_view character) {
  if (std::string_view("ßæÆœŒøØłŁıȷ–—‘’“”¡¿…").find(character) != std::string_view::npos) return true;
  gunichar letter = 0, accent = 0;
  g_unichar_decompose(g_utf8_get_char_validated(character.data(), std::ssize(character)), &letter, &accent);
  return letter < 0x80 &&
         std::u32string_view(U"\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030A\u030B\u030C\u0327")
                 .find(accent) != std::u32string_view::npos;
}

/// Room for text that we then draw ourselves.
std::string gap_for(const std::string& text) {
  const TextBox box = TextBox::of_words(text, gap_face(1), TextBox::Fit::ink);
  const std::vector<unsigned> bytes(reinterpret_cast<const unsigned char*>(text.data()),
                                    reinterpret_cast<const unsigned char*>(text.data() + text.size()));
  return fmt::format("\\beltracegap{{{:.4f}}}{{{:.4f}}}{{{:.4f}}}{{{}}}", box.width, box.height, box.depth,
                     fmt::join(bytes, " "));
}

/// Takes from the text what starts with a character that spelt_out() lacks. A script that TeX may have no font for
/// is taken whole, with its spaces, so that it is shaped and ordered.
std::string beyond_ascii(std::string_view& text) {
  const auto first_of = [](std::string_view rest) { return rest.substr(0, character_boundary(rest, 1)); };
  const std::string_view first = first_of(text);
  size_t size = first.size();
  const bool is_latin = first < "\u0250";
  for (size_t at = size; !is_latin && !is_plain_latin(first) && at < text.size();) {
    const std::string_view next = first_of(text.substr(at));
    if (next != " " && (next < "\u0250" || spelt_out(next) || is_plain_latin(next))) break;
    at += next.size();
    size = next != " " ? at : size;
  }
  const std::string taken(std::exchange(text, text.substr(size)).substr(0, size));
  if (is_plain_latin(first)) return fmt::format("\\beltraceletter{{{}}}", taken);
  return fmt::format("\\beltraceother{{{}}}{{{}}}{{{}}}", first,
                     is_latin ? "\\beltraceletter{" + taken + "}" : taken, gap_for(taken));
}

/// The AMS's alphabets have only capitals, and give other symbols in place of the rest.
std::optional<std::string> beyond_capitals(std::string_view command, Tokens& tokens) {
  Tokens ahead = tokens;
  ahead.skip_spaces();
  std::string_view letters = ahead.take();
  if (letters == "{") {
    letters = ahead.rest().substr(0, ahead.rest().find('}'));
    if (!ahead.take_if(std::string(letters) + "}")) return std::nullopt;
  }
  const auto alphabet = command == "\\mathbb" ? double_struck : calligraphic;
  const auto is_capital = [](char c) { return c >= 'A' && c <= 'Z'; };
  if (std::ranges::all_of(letters, is_capital) ||
      std::ranges::any_of(letters, [&](char c) { return alphabet(c).empty(); }))
    return std::nullopt;
  tokens = ahead;
  std::string ours;
  for (const char c : letters) ours += is_capital(c) ? fmt::format("{}{{{}}}", command, c) : gap_for(alphabet(c));
  return fmt::format("{{\\beltracealphabet{{{}{{{}}}}}{{{}}}}}", command, letters, ours);
}

/// An empty group keeps two characters from making a ligature.
std::string escaped(std::string_view words) {
  static const Spellings special{{"\\", "\\textbackslash{}"},
                                 {"{", "\\{"},
                                 {"}", "\\}"},
                                 {"$", "\\textup{\\char36}"},
                                 {"&", "\\&"},
                                 {"#", "\\#"},
                                 {"%", "\\%"},
                                 {"_", "\\_"},
                                 {"^", "\\textasciicircum{}"},
                                 {"~", "\\textasciitilde{}"},
                                 {"<", "\\textless{}"},
                                 {">", "\\textgreater{}"},
                                 {"|", "\\textbar{}"},
                                 {"\"", "\\texttt{\\char34}"},
                                 {"`", "\\`{}"},
                                 {" ", "\\ "},
                                 {"-", "-{}"},
                                 {"'", "'{}"},
                                 {",", ",{}"}};
  std::string source;
  while (!words.empty()) {
    const std::string_view character = words.substr(0, character_boundary(words, 1));
    const auto found = special.find(character);
    const auto known = found != special.end() ? std::string(found->second) : spelt_out(character);
    if (known) words.remove_prefix(character.size());
    source += known ? *known : beyond_ascii(words);
  }
  return source;
}

/// A label is no paragraph, so a display gives way to the environment that does its work within a formula.
std::string environment_for(Tokens& tokens) {
  static const Spellings inner{{"align", "aligned"},     {"split", "aligned"},   {"flalign", "aligned"},
                               {"alignat", "alignedat"}, {"gather", "gathered"}, {"multline", "gathered"},
                               {"equation", "gathered"}};
  for (const auto& [display, within] : inner) {
    if (tokens.take_if(fmt::format("{{{}}}", display)) || tokens.take_if(fmt::format("{{{}*}}", display)))
      return fmt::format("{{{}}}", within);
  }
  return "";
}

/// It may take more of the tokens that follow.
std::string source_of_token(std::string_view token, Tokens& tokens, bool has_rows) {
  if (token == "\\mathbb" || token == "\\mathcal")
    return beyond_capitals(token, tokens).value_or(std::string(token));
  if (token == "\\\\" && tokens.peek() == "[" && !starts_with_a_length(tokens.rest())) return "\\\\{}";
  if (token[0] == '\\') return std::string(token);
  const bool is_literal = token == "%" || token == "#" || (token == "&" && !has_rows);
  return (is_literal ? "\\" : "") + spelt_out(token).value_or("");
}

std::string formula(std::string_view math) {
  const bool has_rows =
      math.find("\\\\") != std::string_view::npos || math.find("\\begin") != std::string_view::npos;
  std::string source;
  int depth = 0;
  bool breaks = false;
  bool aligns = false;
  for (Tokens tokens(math); !tokens.empty();) {
    if (std::string_view rest = tokens.rest(); rest[0] != '\\' && !spelt_out(tokens.peek())) {
      source += "{" + beyond_ascii(rest) + "}";
      tokens = Tokens(rest);
      continue;
    }
    const std::string_view token = tokens.take();
    source += source_of_token(token, tokens, has_rows);
    if (token == "\\begin" || token == "\\end") source += environment_for(tokens);
    depth += token == "{" || token == "\\begin" ? 1 : token == "}" || token == "\\end" ? -1 : 0;
    breaks = breaks || (depth == 0 && token == "\\\\");
    aligns = aligns || (depth == 0 && token == "&");
  }
  return breaks ? fmt::format("\\begin{{{0}}}{{}}{1}\\end{{{0}}}", aligns ? "aligned" : "gathered", source)
                : source;
}

/// \beltraceship makes a page of the box, with a margin of an em. The primitive keeps packages' page furniture off.
constexpr std::string_view macros = R"(\makeatletter
\ifdefined\dfrac\else\usepackage{amsmath}\fi
\ifdefined\mathbb\else\usepackage{amssymb}\fi
\ifdefined\tracinglostchars\tracinglostchars=3 \fi
\newbox\beltracebox
\newdimen\beltrace@em
\newwrite\beltrace@out
\def\beltracenote#1#2{\immediate\openout\beltrace@out=#1 \immediate\write\beltrace@out{#2}\immediate\closeout\beltrace@out}
\newwrite\beltrace@gaps
\newcount\beltrace@page
\immediate\openout\beltrace@gaps=beltrace-gaps.txt
\protected\def\beltraceletter#1{\ifmmode\text{#1}\else#1\fi}
\protected\def\beltracegap#1#2#3#4{\beltraceletter{\hbox to#1\dimexpr\f@size pt\relax{%
  \edef\beltrace@note{\pdfsavepos\write\beltrace@gaps{\@percentchar beltrace-gap \the\beltrace@page\space
    \noexpand\the\pdflastxpos\noexpand\space\noexpand\the\pdflastypos\noexpand\space\number\dimexpr\f@size pt\relax\space#4}}%
  \beltrace@note\vrule width\z@ height#2\dimexpr\f@size pt\relax depth#3\dimexpr\f@size pt\relax\hss}}}
\protected\def\beltraceother#1{\ifcsname\beltracefonts u8:\detokenize{#1}\endcsname
  \expandafter\@firstoftwo\else\expandafter\@secondoftwo\fi}
\def\beltracestart{\let\current@color\beltraceink\let\default@color\beltraceink\mathsurround\z@
  \def\G@refundefinedtrue{\errmessage{A label has no numbers to refer to or cite}}}
\def\beltraceship{%
  \beltrace@em=\f@size pt
  \ifdim\wd\beltracebox<\z@\wd\beltracebox\z@\fi
  \ifdim\ht\beltracebox<\z@\ht\beltracebox\z@\fi
  \ifdim\dp\beltracebox<\z@\dp\beltracebox\z@\fi
  \pdfcompresslevel=0 \pdfpageattr{}\hoffset\z@\voffset\z@\pdfhorigin\beltrace@em\pdfvorigin\beltrace@em
  \pdfpagewidth\dimexpr\wd\beltracebox+2\beltrace@em\relax
  \pdfpageheight\dimexpr\ht\beltracebox+\dp\beltracebox+2\beltrace@em\relax
  \pdfprimitive\shipout\hbox{%
    \pdfliteral page{\@percentchar beltrace-measures \number\beltrace@em\space\number\wd\beltracebox\space
                     \number\ht\beltracebox\space\number\dp\beltracebox}%
    \pdfcolorstack0 push{\beltraceink}\box\beltracebox\pdfcolorstack0 pop}%
  \global\advance\beltrace@page\@ne}
\def\beltraceend{\immediate\write\beltrace@gaps{}\immediate\closeout\beltrace@gaps
  \immediate\pdfobj stream file{beltrace-gaps.txt}\@@end}
\makeatother
)";

}  // namespace

std::string tex_source(const RichText::Run& run) {
  return fmt::format("{}{}{}", run.bold ? "\\bfseries\\boldmath" : "", run.italic ? "\\itshape" : "",
                     run.is_math ? "\\relax$\\relax " + formula(run.text) + " $" : "\\relax " + escaped(run.text));
}

std::string tex_document(const TexSetup& setup, std::span<const std::string> sources) {
  std::string document;
  if (setup.preamble.find("\\documentclass") == std::string::npos) {
    document = "\\documentclass{article}\\usepackage{amsmath}\n";
    if (setup.use == TexSetup::Use::needed) document += "\\usepackage{amssymb,txfonts}\n";
  }
  // With no preamble TeX has only its own fonts, and some of those need packages that are seldom installed.
  const bool has_preamble = setup.preamble.find_first_not_of(" \n") != std::string::npos;
  const bool has_alphabets = std::ranges::any_of(
      std::array{"bbold", "mathbb", "mathal", "mathcal", "stix", "newtx", "fourier", "dutchcal"},
      [&](const char* sign) { return setup.preamble.find(sign) != std::string::npos; });
  document += fmt::format(
      "{}\n{}\\def\\beltraceink{{{}}}\\def\\beltracefonts{{{}}}\\protected\\def\\beltracealphabet#1#2{{#{}}}"
      "\n\\begin{{document}}\\beltracestart\n",
      setup.preamble, macros, placeholder_ink, has_preamble ? "" : "none", has_alphabets ? 1 : 2);
  for (size_t i = 0; i < sources.size(); ++i)
    document += fmt::format("\\beltracenote{{{}}}{{{}}}\\setbox\\beltracebox\\hbox{{{{%\n{}%\n}}}}\\beltraceship\n",
                            progress_file, i, sources[i]);
  return document + fmt::format("\\beltracenote{{{}}}{{{}}}\\beltraceend\n", progress_file, sources.size());
}

std::string preamble_of(std::string_view paper) {
  std::string preamble;
  bool in_comment = false;
  for (Tokens tokens(paper); !tokens.empty();) {
    const std::string_view token = tokens.take();
    if (!in_comment && token == "\\begin" && tokens.take_if("{document}")) break;
    if (!in_comment || token.ends_with('\n')) preamble += in_comment ? "\n" : token;
    in_comment = (in_comment || token == "%") && !token.ends_with('\n');
  }
  return preamble;
}

}  // namespace beltrace
