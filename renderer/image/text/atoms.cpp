#include "image/text/atoms.h"

#include <map>
#include <utility>

#include "image/text/tokens.h"

namespace beltrace {
namespace {

using Atoms = std::vector<Atom>;

struct Style {
  enum class Alphabet : uint8_t { italic, upright, words, double_struck, calligraphic };

  Alphabet alphabet = Alphabet::italic;
  bool bold = false;
};

template <class Value>
using Table = std::map<std::string_view, Value>;

const Table<Style>& styles() {
  using enum Style::Alphabet;
  static const Table<Style> table{
      {"mathrm", {upright}},      {"operatorname", {upright}},    {"mathbf", {upright, true}},
      {"mathit", {italic}},       {"boldsymbol", {italic, true}}, {"text", {words}},
      {"textrm", {words}},        {"textbf", {words, true}},      {"mathbb", {double_struck}},
      {"mathcal", {calligraphic}}};
  return table;
}

const Table<std::string_view>& accents() {
  static const Table<std::string_view> table{{"hat", "ˆ"},  {"tilde", "˜"}, {"bar", "¯"},   {"dot", "˙"},
                                             {"ddot", "¨"}, {"check", "ˇ"}, {"breve", "˘"}, {"vec", "→"}};
  return table;
}

/// In ems.
const Table<double>& spaces() {
  static const Table<double> table{{",", 3 / 18.0}, {":", 4 / 18.0}, {";", 5 / 18.0}, {"!", -3 / 18.0},
                                   {" ", 0.25},     {"quad", 1},     {"qquad", 2}};
  return table;
}

bool is_alphanumeric(char c) { return is_ascii_letter(c) || is_digit(c); }
Atom space_of(double width) { return {.kind = Atom::Kind::space, .role = Role::space, .width = width}; }

class Parser {
 public:
  explicit Parser(std::string_view source) : tokens_(source) {}

  ParsedMath parse() {
    Atoms atoms = list({}, 0);
    if (!tokens_.empty()) lack("}");
    return {lacking_.empty() ? std::move(atoms) : Atoms(), lacking_, characters_};
  }

 private:
  static constexpr int deepest = 32;

  Atom lack(std::string_view what) {
    if (lacking_.empty()) lacking_ = what;
    tokens_ = Tokens("");
    return {};
  }

  Atoms list(const Style& style, int depth) {
    Atoms atoms;
    while (!tokens_.empty() && tokens_.peek() != "}") {
      const std::string_view next = tokens_.peek();
      if (next == "^" || next == "_") {
        add_script(atoms, style, depth);
      } else if (next == " " || next == "\t" || next == "\r") {
        tokens_.take();
        if (keeps_space(style)) atoms.push_back(space_of(0.25));
      } else {
        add(atoms, item(style, depth));
      }
    }
    return atoms;
  }

  /// Unlike TeX, it keeps a space between two letters or digits, as in "3 rad".
  bool keeps_space(const Style& style) {
    if (style.alphabet == Style::Alphabet::words) return true;
    return after_word_ &&
           (tokens_.rest().starts_with("\\text") || (!tokens_.empty() && is_alphanumeric(tokens_.peek()[0])));
  }

  /// Upright characters join up, so that they are kerned and shaped; and so does a combining mark.
  static void add(Atoms& atoms, Atom atom) {
    const auto joins = [](const Atom& a) {
      return a.kind == Atom::Kind::glyphs && a.role == Role::ordinary && a.superscript.empty() &&
             a.subscript.empty();
    };
    const bool combining = atom.text >= "\u0300" && atom.text <= "\u036F";
    if (!atoms.empty() && joins(atoms.back()) && joins(atom) &&
        (combining || (!atom.italic && !atoms.back().italic && atom.bold == atoms.back().bold))) {
      atoms.back().text += atom.text;
    } else {
      atoms.push_back(std::move(atom));
    }
  }

  void add_script(Atoms& atoms, const Style& style, int depth) {
    const std::string_view sign = tokens_.take();
    if (atoms.empty() || atoms.back().role == Role::space) atoms.push_back({.kind = Atom::Kind::group});
    for (Atom& atom : argument(sign, style, depth))
      (sign == "^" ? atoms.back().superscript : atoms.back().subscript).push_back(std::move(atom));
    after_word_ = false;
  }

  Atoms argument(std::string_view of, const Style& style, int depth) {
    tokens_.skip_spaces();
    const std::string_view next = tokens_.peek();
    if (next.empty() || next == "}" || next == "^" || next == "_") return {lack(of)};
    Atom atom = item(style, depth + 1);
    if (next == "{") return std::move(atom.body);
    Atoms one;
    one.push_back(std::move(atom));
    return one;
  }

  Atom item(const Style& style, int depth) {
    const std::string_view token = tokens_.take();
    if (depth > deepest) return lack("so deep a nesting");
    if (token == "{") {
      Atom group{.kind = Atom::Kind::group, .body = list(style, depth + 1)};
      return tokens_.take_if("}") ? std::move(group) : lack("{");
    }
    after_word_ = is_alphanumeric(token[0]);
    if (token == "\n" || token == "\\\\") {
      if (depth > 0) return token == "\n" ? space_of(0) : lack(token);
      if (token != "\n" && starts_with_a_length(tokens_.rest())) return lack("\\\\[");
      if (token != "\n") tokens_.take_if("\n");
      return {.kind = Atom::Kind::line_break, .role = Role::space};
    }
    if (token == "~") return space_of(0.25);
    if (token == "$" || (token == "&" && source_aligns())) return lack(token);
    if (token[0] == '\\') return command(token, style, depth);
    if (style.alphabet == Style::Alphabet::words) return glyph(token, Role::ordinary, style);
    const std::string_view shown = token == "-" ? "−" : token == "*" ? "∗" : token == "'" ? "′" : token;
    const Symbol* symbol = symbol_shown_as(shown);
    return glyph(shown, symbol != nullptr ? symbol->role : Role::ordinary, style);
  }

  bool source_aligns() const { return tokens_.rest().find("\\\\") != std::string_view::npos; }

  /// Only Latin and small Greek letters slant.
  Atom glyph(std::string_view character, Role role, const Style& style) {
    using enum Style::Alphabet;
    Atom atom{.role = role, .text = std::string(character), .bold = style.bold};
    if (style.alphabet == double_struck || style.alphabet == calligraphic) {
      atom.text =
          (style.alphabet == double_struck ? beltrace::double_struck : beltrace::calligraphic)(character[0]);
      if (atom.text.empty()) return lack(character);
    }
    const bool small_greek = character >= "α" && character <= "ϵ";
    atom.italic = style.alphabet == italic &&
                  (small_greek || is_ascii_letter(character[0]) || character == "ı" || character == "ȷ");
    characters_ += atom.text;
    return atom;
  }

  Atom command(std::string_view token, const Style& style, int depth) {
    const std::string_view name = token.substr(1);
    if (!name.empty() && is_ascii_letter(name[0])) tokens_.skip_spaces();
    const auto holding = [&](Atom::Kind kind, const Style& inner) {
      return Atom{.kind = kind, .bold = style.bold, .body = argument(token, inner, depth)};
    };
    if (const Symbol* symbol = symbol_named(name)) return glyph(symbol->character, symbol->role, style);
    if (const auto space = spaces().find(name); space != spaces().end()) return space_of(space->second);
    if (is_operator_name(name)) return {.role = Role::large, .text = std::string(name), .bold = style.bold};
    if (tokens_.peek() == "[" || tokens_.peek() == "*")
      return lack(std::string(token) + std::string(tokens_.peek()));
    if (const auto found = styles().find(name); found != styles().end()) {
      Atom group = holding(Atom::Kind::group, {found->second.alphabet, found->second.bold || style.bold});
      if (name != "operatorname") return group;
      group.role = Role::large;
      after_word_ = false;
      return group;
    }
    if (const auto accent = accents().find(name); accent != accents().end()) {
      Atom atom = holding(Atom::Kind::accent, style);
      atom.text = accent->second;
      return atom;
    }
    if (name == "sqrt") return holding(Atom::Kind::root, style);
    if (name == "overline") return holding(Atom::Kind::overline, style);
    if (name != "frac" && name != "tfrac" && name != "dfrac") return lack(token);
    Atom fraction = holding(name == "dfrac" ? Atom::Kind::large_fraction : Atom::Kind::fraction, style);
    fraction.under = argument(token, style, depth);
    return fraction;
  }

  Tokens tokens_;
  std::string lacking_;
  std::string characters_;
  bool after_word_ = false;
};

}  // namespace

bool starts_with_a_length(std::string_view source) {
  const size_t end = source.find(']');
  if (!source.starts_with('[') || end == std::string_view::npos) return false;
  const std::string_view unit =
      source.substr(0, end).substr(std::min(source.find_first_not_of("[+-. 0123456789"), end));
  return std::ranges::count(std::array{"pt", "mm", "cm", "in", "em", "ex", "bp", "\\jot", "\\baselineskip"}, unit) >
         0;
}

ParsedMath parse_math(std::string_view source) { return Parser(source).parse(); }

}  // namespace beltrace
