#include "document/source_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <utility>

#include "document/value.h"
#include "system/text.h"

namespace beltrace {
namespace {

using namespace std::string_view_literals;

/// Follows just enough of YAML to know whether a character is in a quoted string, a block of text or a comment.
class Cleaner {
 public:
  Cleaner(const std::shared_ptr<const Source>& source, Problems& problems) : where_{source}, problems_(problems) {}

  CleanSource clean(std::string_view text, bool wide) {
    for (; !text.empty(); ++where_.line) {
      const size_t end = std::min(text.find_first_of("\r\n"), text.size());
      const std::string_view raw = text.substr(0, end);
      text.remove_prefix(std::min(end + (text.substr(end).starts_with("\r\n") ? 2 : 1), text.size()));
      // Line by line, since a file may be UTF-8 with one comment pasted in from elsewhere.
      const bool ascii =
          wide || std::ranges::all_of(raw, [](char c) { return static_cast<unsigned char>(c) < 0x80; });
      const auto utf8 = ascii ? std::string(raw) : to_utf8(raw, "UTF-8");
      guessed_ = !utf8;
      const std::string line =
          utf8 ? *utf8 : to_utf8(raw, "WINDOWS-1252").value_or(to_utf8(raw, "ISO-8859-1").value_or(""));
      clean_line(line);
      result_ += '\n';
    }
    if (has_tabs_) problems_.throw_if_any();
    if (!closing_.empty() && !runaway_) runaway_ = opened_;
    if (!brackets_.empty() && !unclosed_) unclosed_ = brackets_.back().where;
    return {std::move(result_), runaway_, doubtful_ ? doubtful_ : runaway_,
            is_unbalanced_ || !brackets_.empty() ? unclosed_ : std::nullopt};
  }

 private:
  bool take(std::initializer_list<std::string_view> spellings) {
    const auto* found = std::ranges::find_if(spellings, [&](std::string_view s) { return rest_.starts_with(s); });
    if (found != spellings.end()) rest_.remove_prefix(found->size());
    return found != spellings.end();
  }
  /// How many bytes the space at this place has; 0 if there is none.
  size_t space_at(size_t at) const {
    for (const std::string_view space : {" ", "\t", "\u00a0", "\u202f", "\u2009", "\u2007"}) {
      if (rest_.substr(at).starts_with(space)) return space.size();
    }
    return 0;
  }
  bool take_space() {
    const size_t size = space_at(0);
    rest_.remove_prefix(size);
    return size > 0;
  }
  void put(char c) {
    result_ += c;
    if (!is_continuation(c)) ++where_.column;
  }
  void copy() {
    const auto byte = static_cast<unsigned char>(rest_[0]);
    if (byte < ' ' && byte != '\t')
      problems_.stop(where_, "a control character; this is not a text file, or it is damaged");
    if (byte >= 0x80 && std::exchange(guessed_, false)) {
      problems_.warn(where_, "this line is not UTF-8, and was read as Windows-1252; save the file as UTF-8");
    }
    put(rest_[0]);
    rest_.remove_prefix(1);
  }

  void clean_line(std::string_view line) {
    rest_ = line;
    where_.column = 1;
    take({"\ufeff"});
    const size_t indent = rest_.find_first_not_of(' ');
    if (block_indent_ && indent > *block_indent_) {
      while (!rest_.empty()) copy();
      return;
    }
    block_indent_.reset();
    if (rest_.starts_with("```"))
      problems_.stop(where_, "a Markdown fence, which is not YAML; remove both ``` lines");
    if (closing_.empty()) clean_indent();
    // Text goes on only in lines that are indented past the key or the dash that it belongs to.
    const bool within = depth_ > 0 || rest_.empty() || (owner_ && indent > *owner_);
    in_plain_ = in_plain_ && within;
    if (!closing_.empty() && looks_like_structure(rest_)) {
      if (!within && !runaway_) runaway_ = opened_;
      if (indent <= opened_indent_ && !doubtful_) doubtful_ = opened_;
    }
    if (!rest_.empty() && "#]}"sv.find(rest_[0]) == std::string_view::npos) note_indent(indent);
    while (!rest_.empty()) closing_.empty() ? clean_plain() : clean_quoted();
  }

  /// What is within brackets is mostly indented past the line that opens them.
  void note_indent(size_t indent) {
    indent_ = indent;
    if (!unclosed_ && !brackets_.empty() && indent <= brackets_.back().indent) unclosed_ = brackets_.back().where;
  }

  void close_bracket(char closing) {
    if (brackets_.back().closing != closing && !std::exchange(is_unbalanced_, true) && !unclosed_)
      unclosed_ = brackets_.back().where;
    brackets_.pop_back();
    --depth_;
  }

  void clean_indent() {
    std::optional<Location> tab;
    for (bool is_tab = rest_.starts_with('\t'); take_space(); is_tab = rest_.starts_with('\t')) {
      if (is_tab && !tab) tab = where_;
      put(' ');
    }
    if (tab && depth_ == 0 && !rest_.empty() && rest_[0] != '#') {
      problems_.error(*tab, "a tab in the indentation, which YAML forbids; indent with spaces");
      has_tabs_ = true;
    }
    last_ = '\n';
    after_space_ = true;
  }

  static bool looks_like_structure(std::string_view line) {
    line.remove_prefix(std::min(line.find_first_not_of(' '), line.size()));
    const size_t colon = line.find_first_of(": ");
    return line.starts_with("- ") || (colon != std::string_view::npos && line[colon] == ':');
  }

  /// yaml-cpp refuses the surrogate pairs of JSON, and makes bad UTF-8 of two escapes that PyYAML writes.
  bool mend_escape() {
    const auto unit = [&](size_t at) {
      unsigned value = 0;
      if (rest_.size() >= at + 6 && rest_.substr(at, 2) == "\\u")
        std::from_chars(&rest_[at + 2], &rest_[at + 2] + 4, value, 16);
      return value;
    };
    const unsigned high = unit(0) - 0xD800;
    const unsigned low = unit(6) - 0xDC00;
    const bool is_pair = high < 0x400 && low < 0x400;
    if (!is_pair && high < 0x800)
      problems_.stop(where_, "this is half of a character; give both escapes of the pair");
    if (!is_pair && !rest_.starts_with("\\_") && !rest_.starts_with("\\N")) return false;
    result_ += is_pair           ? fmt::format("\\U{:08x}", 0x10000 + (high << 10U) + low)
               : rest_[1] == '_' ? "\u00a0"
                                 : "\xC2\x85";
    where_.column += is_pair ? 12 : 2;
    rest_.remove_prefix(is_pair ? 12 : 2);
    return true;
  }

  void clean_quoted() {
    const bool has_escapes = closing_ == "\"" || closing_ == "\u201d";
    if (has_escapes && rest_[0] == '\\' && mend_escape()) return;
    const size_t pair = (has_escapes && rest_[0] == '\\') || (closing_ == "'" && rest_.starts_with("''")) ? 2 : 1;
    if (pair == 1 && take({closing_})) {
      if (result_[result_.find_last_not_of(" \t")] == '\n') result_ += end_of_text;
      put(has_escapes ? '"' : '\'');
      closing_ = {};
      last_ = '"';
      return;
    }
    for (size_t i = 0; i < pair && !rest_.empty(); ++i) copy();
  }

  bool at_hex_color() const {
    return rest_.size() >= 7 && std::min(rest_.find_first_not_of("0123456789abcdefABCDEF", 1), rest_.size()) == 7 &&
           (rest_.size() == 7 || " ,]}\t"sv.find(rest_[7]) != std::string_view::npos);
  }

  /// Whether the character ends a word, and so can be one of YAML's own marks.
  bool stands_alone() const { return rest_.size() == 1 || space_at(1) > 0; }

  void copy_anchor_or_tag() {
    while (!rest_.empty() && space_at(0) == 0 && (depth_ == 0 || ",]}"sv.find(rest_[0]) == std::string_view::npos))
      copy();
  }

  /// Takes a dash, colon, comma, bracket, anchor or tag, if one of those is next.
  bool take_syntax() {
    const char c = rest_[0];
    const auto column = static_cast<size_t>(where_.column - 1);
    if (!in_plain_ && (c == '&' || c == '!')) {
      copy_anchor_or_tag();
      return true;
    }
    if (c == ':' && (stands_alone() || (depth_ > 0 && !in_plain_))) {
      if (depth_ == 0) owner_ = last_ == '\n' ? column : start_;
    } else if (!in_plain_ && (c == '-' || c == '?') && stands_alone()) {
      if (depth_ == 0) owner_ = column;
    } else if ((c == '[' || c == '{') && (!in_plain_ || depth_ > 0)) {
      if (++depth_ > max_nesting) refuse_nesting(where_, problems_);
      brackets_.push_back({where_, indent_, c == '[' ? ']' : '}'});
    } else if (depth_ > 0 && (c == ',' || c == ']' || c == '}')) {
      if (c != ',') close_bracket(c);
    } else if (column == 0 && (rest_.starts_with("--- ") || rest_ == "---")) {
      copy();
      copy();
    } else {
      return false;
    }
    in_plain_ = false;
    copy();
    return true;
  }

  void start_value() {
    start_ = static_cast<size_t>(where_.column - 1);
    if (open_quote()) return;
    if ((rest_[0] == '|' || rest_[0] == '>') && depth_ == 0) block_indent_ = owner_.value_or(0);
    in_plain_ = !block_indent_;
    if (!take({"\u2212", "\u2013"})) return copy();
    if (depth_ == 0 && (rest_.empty() || space_at(0) > 0)) {
      owner_ = start_;
      in_plain_ = false;
    }
    put('-');
  }

  void clean_plain() {
    if (take_space()) {
      after_space_ = true;
      return put(' ');
    }
    if (rest_[0] == '#' && !in_plain_ && ":-,[{"sv.find(last_) != std::string_view::npos && at_hex_color()) {
      problems_.error(where_,
                      fmt::format("YAML takes {0} for a comment; put it in quotes: \"{0}\"", rest_.substr(0, 7)));
      rest_.remove_prefix(7);
      for (const char c : "\"white\""sv) put(c);  // Of the same length, so that the rest can still be checked.
    } else if (rest_[0] == '#' && after_space_) {
      rest_ = {};
      in_plain_ = false;
      return;
    } else if (!take_syntax()) {
      in_plain_ ? copy() : start_value();
    }
    last_ = result_.back();
    after_space_ = false;
  }

  /// Curly quotes with more text after them are part of that text.
  bool only_begins(std::string_view closing) const {
    const size_t end = rest_.find(closing);
    if (end == std::string_view::npos) return false;
    const size_t first_after = rest_.find_first_not_of(" \t", end + closing.size());
    return first_after != std::string_view::npos &&
           ",:]}#\xC2"sv.find(rest_[first_after]) == std::string_view::npos;
  }

  bool open_quote() {
    for (const auto& [opening, closing] :
         {std::pair{"\""sv, "\""sv}, {"'", "'"}, {"\u201c", "\u201d"}, {"\u2018", "\u2019"}}) {
      if ((opening.size() > 1 && only_begins(closing)) || !take({opening})) continue;
      closing_ = closing;
      opened_ = where_;
      opened_indent_ = indent_;
      put(opening == "\"" || opening == "\u201c" ? '"' : '\'');
      return true;
    }
    return false;
  }

  struct Bracket {
    Location where;
    size_t indent;  ///< Of its line.
    char closing;
  };

  Location where_;
  Problems& problems_;
  std::string result_;
  std::string_view rest_;
  std::string_view closing_;  ///< The quote that ends the string that is open, if one is.
  Location opened_;           ///< Where that string starts.
  std::optional<Location> runaway_, doubtful_, unclosed_;
  size_t indent_ = 0, opened_indent_ = 0;
  std::vector<Bracket> brackets_;
  bool is_unbalanced_ = false;
  std::optional<size_t> block_indent_;
  std::optional<size_t> owner_;  ///< The column of the last key or dash outside brackets.
  size_t start_ = 0;             ///< The column of the last value or key.
  int depth_ = 0;
  char last_ = '\n';  ///< Not counting spaces.
  bool after_space_ = true;
  bool in_plain_ = false;  ///< Within a value that has no quotes, where YAML's marks are mostly text.
  bool guessed_ = false;
  bool has_tabs_ = false;
};

}  // namespace

void refuse_nesting(const Location& where, Problems& problems) {
  problems.stop(where, fmt::format("nested over {} deep; flatten the scene", max_nesting));
}

CleanSource clean_source(std::string_view bytes, const std::shared_ptr<const Source>& source, Problems& problems) {
  const char* encoding = wide_encoding(bytes);
  if (encoding == nullptr) return Cleaner(source, problems).clean(bytes, false);
  const auto text = to_utf8(bytes, encoding);
  if (!text)
    problems.stop({source}, fmt::format("this starts as {} but is not; save the scene as UTF-8 text", encoding));
  return Cleaner(source, problems).clean(*text, true);
}

}  // namespace beltrace
