#include "image/text/rich_text.h"

#include <array>

#include "beltrace/error.h"
#include "image/text/tokens.h"

namespace beltrace {
namespace {

/// Other braces stay. In mathematics these do too, so that x^{n} and \frac{n}{2} take the whole number.
std::string fill_in(std::string_view text, const Fillers& values, bool keep_braces) {
  std::string result;
  while (!text.empty()) {
    const size_t close = text[0] == '{' ? text.substr(0, 64).find('}') : std::string_view::npos;
    const auto value =
        close == std::string_view::npos ? values.end() : values.find(std::string(text.substr(1, close - 1)));
    result += value == values.end() ? std::string(1, text[0])
              : keep_braces         ? "{" + value->second + "}"
                                    : value->second;
    text.remove_prefix(value != values.end() ? close + 1 : 1);
  }
  return result;
}

std::string_view trimmed(std::string_view text) {
  while (text.ends_with('\n')) text.remove_suffix(1);
  return text;
}

/// Without the delimiters that a paper would put round it.
std::string bare(std::string_view source) {
  for (const auto& [open, close, style] : {std::array<std::string_view, 3>{"$$", "$$", "\\displaystyle "},
                                           {"\\[", "\\]", "\\displaystyle "},
                                           {"$", "$", ""},
                                           {"\\(", "\\)", ""}}) {
    if (source.size() > 2 * open.size() && source.starts_with(open) && source.ends_with(close))
      return std::string(style) + std::string(source.substr(open.size(), source.size() - 2 * open.size()));
  }
  return std::string(source);
}

/// Whether what follows \deg makes it the operator, and not the sign of degrees.
bool is_operand(std::string_view rest) {
  Tokens tokens(rest);
  tokens.skip_spaces();
  const std::string_view next = tokens.take();
  return next == "(" ||
         (!next.empty() && is_ascii_letter(next.back()) && !next.starts_with("\\q") && next != "\\to");
}

int nesting_of(std::string_view token) { return token == "{" ? 1 : token == "}" ? -1 : 0; }

std::string mathematics_up_to(std::string_view end, Tokens& tokens) {
  std::string source;
  for (int depth = 0; depth > 0 || !tokens.take_if(end); source += tokens.take()) {
    if (tokens.empty()) throw InputError("a $ or a { is not closed; close it, or write \\$ to show a dollar");
    depth += nesting_of(tokens.peek());
  }
  return source;
}

std::string words_up_to_a_dollar(Tokens& tokens) {
  std::string words;
  while (!tokens.empty() && tokens.peek() != "$") {
    const std::string_view token = tokens.take();
    if (token[0] != '\\') {
      words += token;
    } else if (token.size() == 2 && std::string_view("$%&#_{} \\").find(token[1]) != std::string_view::npos) {
      words += token[1] == '\\' ? '\n' : token[1];
    } else {
      throw InputError(quote(token) +
                       " is among the words; put it between dollars, as in $\\alpha$ or $\\textit{word}$");
    }
  }
  return words;
}

}  // namespace

RichText RichText::plain(std::string_view text, const Fillers& values) {
  RichText result;
  const std::string filled = fill_in(text, values, false);
  for (size_t at = 0; at < filled.size();) {
    const size_t end = filled[at] == '\n' ? at + 1 : std::min(filled.find('\n', at), filled.size());
    result.runs.push_back({filled.substr(at, end - at)});
    at = end;
  }
  return result;
}

RichText RichText::math(std::string_view source, const Fillers& values) {
  const std::string filled = fill_in(bare(trimmed(source)), values, true);
  std::string text;
  int depth = 0;
  bool after_number = false;
  bool dollars_pair = true;
  for (Tokens tokens(filled); !tokens.empty();) dollars_pair = dollars_pair != (tokens.take() == "$");
  for (Tokens tokens(filled); !tokens.empty();) {
    const std::string_view token = tokens.take();
    if (token == "\\") throw InputError("this mathematics ends in a backslash; remove it, or write \\backslash");
    depth += nesting_of(token);
    if (depth < 0) throw InputError("this mathematics has a } with no {; remove it, or write \\} to show one");
    if (token == "$" && depth == 0 && dollars_pair)
      throw InputError(
          "this is mathematics already; remove the dollars, or use `mixed` for words with $...$ in them");
    text += token == "\\deg" && (after_number || !is_operand(tokens.rest())) ? "°"
            : token == "$" && !dollars_pair                                  ? "\\$"
                                                                             : token;
    if (token != " " && token != "}") after_number = is_digit(token[0]);
  }
  if (depth > 0) throw InputError("this mathematics has a { with no }; close it, or write \\{ to show one");
  return text.empty() ? RichText() : RichText{{{text, true}}};
}

RichText RichText::mixed(std::string_view source, const Fillers& values) {
  RichText result;
  for (Tokens tokens(trimmed(source)); !tokens.empty();) {
    if (tokens.take_if("$$")) {
      result.append(math("\\displaystyle " + mathematics_up_to("$$", tokens), values));
    } else if (tokens.take_if("$")) {
      result.append(math(mathematics_up_to("$", tokens), values));
    } else {
      result.append(plain(words_up_to_a_dollar(tokens), values));
    }
  }
  return result;
}

}  // namespace beltrace
