#pragma once

#include <algorithm>
#include <initializer_list>
#include <string_view>

namespace beltrace {

/// A place in a formula's text. Spaces of any kind may stand before a token.
class Cursor {
 public:
  using Spellings = std::initializer_list<std::string_view>;

  explicit Cursor(std::string_view text) : text_(text) {}

  size_t offset() const { return at_; }
  std::string_view rest() const { return text_.substr(at_); }
  /// The text from an earlier offset to here, less any spaces at its end.
  std::string_view since(size_t start) const { return text_.substr(start, std::max(token_end_, start) - start); }
  /// Whether the next token touches the last.
  bool is_joined() { return peek() != '\0' && at_ == token_end_; }
  bool at_end() { return peek() == '\0' && rest().empty(); }

  char peek() {
    while (skip({" ", "\t", "\n", "\r", "\u00a0", "\u202f", "\u2009", "\\left", "\\right", "\\,"})) {
    }
    return rest().empty() ? '\0' : rest()[0];
  }
  bool sees(Spellings spellings) {
    peek();
    return std::ranges::any_of(spellings, [&](std::string_view token) { return rest().starts_with(token); });
  }
  bool accept(Spellings spellings) {
    peek();
    if (!skip(spellings)) return false;
    token_end_ = at_;
    return true;
  }
  void advance(size_t bytes) { token_end_ = at_ += bytes; }

 private:
  bool skip(Spellings spellings) {
    const auto* found =
        std::ranges::find_if(spellings, [&](std::string_view token) { return rest().starts_with(token); });
    if (found != spellings.end()) at_ += found->size();
    return found != spellings.end();
  }

  std::string_view text_;
  size_t at_ = 0;
  size_t token_end_ = 0;
};

}  // namespace beltrace
