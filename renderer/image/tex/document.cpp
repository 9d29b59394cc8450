#include "image/tex/document.h"

#include <fmt/format.h>

#include "image/text/atoms.h"
#include "image/text/tokens.h"

namespace beltrace {
namespace {

using Spellings = std::map<std::string_view, std::string_view>;

/// pdfTeX knows the letters of Latin alphabets, but no symbols.
std::string spelt_out(std::string_view character) {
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
  return std::string(character);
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
  for (size_t at = 0; at < words.size(); at = character_boundary(words, at + 1)) {
    const std::string_view character = words.substr(at, character_boundary(words, at + 1) - at);
    const auto found = special.find(character);
    source += found != special.end() ? std::string(found->second) : spelt_out(character);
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

std::string formula(std::string_view math) {
  const bool has_rows =
      math.find("\\\\") != std::string_view::npos || math.find("\\begin") != std::string_view::npos;
  std::string source;
  int depth = 0;
  bool breaks = false;
  bool aligns = false;
  for (Tokens tokens(math); !tokens.empty();) {
    const std::string_view token = tokens.take();
    const bool is_literal = token == "%" || token == "#" || (token == "&" && !has_rows);
    source += token[0] == '\\' ? std::string(token) : (is_literal ? "\\" : "") + spelt_out(token);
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
    \pdfcolorstack0 push{\beltraceink}\box\beltracebox\pdfcolorstack0 pop}}
\let\beltraceend\@@end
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
  document += fmt::format("{}\n{}\\def\\beltraceink{{{}}}\n\\begin{{document}}\\beltracestart\n", setup.preamble,
                          macros, placeholder_ink);
  for (size_t i = 0; i < sources.size(); ++i)
    document += fmt::format("\\beltracenote{{{}}}{{{}}}\\setbox\\beltracebox\\hbox{{{{%\n{}%\n}}}}\\beltraceship\n",
                            progress_file, i, sources[i]);
  return document + "\\beltraceend\n";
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
