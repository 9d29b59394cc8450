#pragma once

#include "system/text.h"

namespace beltrace {

/// Text as TeX divides it: into characters, and commands with their backslash.
class Tokens {
 public:
  explicit Tokens(std::string_view text) : rest_(text) {}

  bool empty() const { return rest_.empty(); }
  std::string_view rest() const { return rest_; }

  /// Empty at the end.
  std::string_view peek() const {
    if (!rest_.starts_with('\\')) return rest_.substr(0, character_boundary(rest_, 1));
    size_t end = 1;
    while (end < rest_.size() && is_ascii_letter(rest_[end])) ++end;
    return rest_.substr(0, end > 1 ? end : character_boundary(rest_, 2));
  }
  std::string_view take() {
    const std::string_view token = peek();
    rest_.remove_prefix(token.size());
    return token;
  }
  bool take_if(std::string_view start) {
    if (!rest_.starts_with(start)) return false;
    rest_.remove_prefix(start.size());
    return true;
  }
  void skip_spaces() { rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t"), rest_.size())); }

 private:
  std::string_view rest_;
};

}  // namespace beltrace
