#include "image/rich_text.h"

#include <algorithm>

#include "system/text.h"

namespace beltrace {
namespace {

const std::map<std::string_view, std::string_view>& symbols() {
  static const std::map<std::string_view, std::string_view> table{
      {"alpha", "α"},  {"beta", "β"},  {"gamma", "γ"},    {"delta", "δ"}, {"epsilon", "ε"}, {"zeta", "ζ"},
      {"eta", "η"},    {"theta", "θ"}, {"iota", "ι"},     {"kappa", "κ"}, {"lambda", "λ"},  {"mu", "μ"},
      {"nu", "ν"},     {"xi", "ξ"},    {"pi", "π"},       {"rho", "ρ"},   {"sigma", "σ"},   {"tau", "τ"},
      {"phi", "φ"},    {"chi", "χ"},   {"psi", "ψ"},      {"omega", "ω"}, {"upsilon", "υ"}, {"Gamma", "Γ"},
      {"Delta", "Δ"},  {"Theta", "Θ"}, {"Lambda", "Λ"},   {"Xi", "Ξ"},    {"Pi", "Π"},      {"Sigma", "Σ"},
      {"Phi", "Φ"},    {"Psi", "Ψ"},   {"Omega", "Ω"},    {"deg", "°"},   {"times", "×"},   {"cdot", "·"},
      {"pm", "±"},     {"to", "→"},    {"infty", "∞"},    {"le", "≤"},    {"ge", "≥"},      {"ne", "≠"},
      {"approx", "≈"}, {"sqrt", "√"},  {"quad", "\u2003"}};
  return table;
}

class MathParser {
 public:
  explicit MathParser(std::string_view source) : rest_(source) {}

  RichText parse() {
    while (!rest_.empty()) item({.text = "", .italic = true, .serif = true}, 0);
    return std::move(result_);
  }

 private:
  static constexpr int deepest = 32;

  std::string_view take(size_t n) {
    const std::string_view taken = rest_.substr(0, n);
    rest_.remove_prefix(taken.size());
    return taken;
  }
  std::string_view take_character() { return take(character_boundary(rest_, 1)); }

  /// Only Latin and small Greek letters slant.
  void put(RichText::Run style, std::string_view text) {
    const bool small_greek = text >= "α" && text <= "ω";
    style.italic = style.italic && (small_greek || (text.size() == 1 && is_ascii_letter(text[0])));
    style.text = text;
    result_.runs.push_back(std::move(style));
  }

  void item(RichText::Run style, int depth) {
    if (rest_.empty()) return;
    const std::string_view c = take_character();
    const bool nests = depth < deepest && !rest_.empty();
    if (c == "{" && nests && rest_.find('}') != std::string_view::npos) {
      while (!rest_.empty() && rest_[0] != '}') item(style, depth + 1);
      take(1);
    } else if ((c == "_" || c == "^") && nests) {
      style.level = c == "^" ? 1 : -1;
      item(style, depth + 1);
    } else if (c == "\\" && nests) {
      command(style, depth);
    } else {
      put(style, c == "-" && style.italic ? "\u2212" : c);
    }
  }

  void command(RichText::Run style, int depth) {
    const std::string_view name =
        take(static_cast<size_t>(std::ranges::find_if_not(rest_, is_ascii_letter) - rest_.begin()));
    if (name.empty()) return put(style, take_character());
    if (const auto symbol = symbols().find(name); symbol != symbols().end()) return put(style, symbol->second);
    style.italic = false;
    style.bold = style.bold || name == "mathbf";
    if (name == "text" || name == "mathrm" || name == "mathbf") return item(style, depth + 1);
    const bool function = name == "sin" || name == "cos" || name == "tan" || name == "exp" || name == "log";
    put(style, (function ? "" : "\\") + std::string(name));
  }

  std::string_view rest_;
  RichText result_;
};

}  // namespace

RichText RichText::math(std::string_view source) { return MathParser(source).parse(); }

std::string fill_in(std::string_view text, const std::map<std::string, std::string>& values) {
  std::string result;
  while (!text.empty()) {
    const size_t close = text[0] == '{' ? text.substr(0, 64).find('}') : std::string_view::npos;
    const auto value =
        close == std::string_view::npos ? values.end() : values.find(std::string(text.substr(1, close - 1)));
    result += value != values.end() ? std::string_view(value->second) : text.substr(0, 1);
    text.remove_prefix(value != values.end() ? close + 1 : 1);
  }
  return result;
}

}  // namespace beltrace
