#include "document/source_text.h"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "document/value.h"

namespace beltrace {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> convert(std::string_view bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<intptr_t>(converter) == -1) return std::nullopt;
  std::string text(3 * bytes.size(), '\0');
  char* in = const_cast<char*>(bytes.data());  // iconv does not write to it.
  char* out = text.data();
  size_t in_left = bytes.size();
  size_t out_left = text.size();
  const bool whole = bytes.empty() || iconv(converter, &in, &in_left, &out, &out_left) != static_cast<size_t>(-1);
  iconv_close(converter);
  if (!whole) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

/// By the byte-order mark, or else by where the zeros are in the first character, which is ASCII.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.size() < 4) return nullptr;
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.substr(1, 3) == "\0\0\0"sv) return "UTF-32LE";
  if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE") || bytes[1] == 0) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || bytes[0] == 0) return "UTF-16BE";
  return nullptr;
}

/// Follows just enough of YAML to know whether a character is in a quoted string, a block of text or a comment.
class Cleaner {
 public:
  Cleaner(const std::shared_ptr<const Source>& source, Problems& problems) : where_{source}, problems_(problems) {}

  std::string clean(std::string_view text, bool wide) {
    for (; !text.empty(); ++where_.line) {
      const size_t end = std::min(text.find_first_of("\r\n"), text.size());
      const std::string_view raw = text.substr(0, end);
      text.remove_prefix(std::min(end + (text.substr(end).starts_with("\r\n") ? 2 : 1), text.size()));
      // Line by line, since a file may be UTF-8 with one comment pasted in from elsewhere.
      const bool ascii =
          wide || std::ranges::all_of(raw, [](char c) { return static_cast<unsigned char>(c) < 0x80; });
      const auto utf8 = ascii ? std::string(raw) : convert(raw, "UTF-8");
      guessed_ = !utf8;
      const std::string line =
          utf8 ? *utf8 : convert(raw, "WINDOWS-1252").value_or(convert(raw, "ISO-8859-1").value_or(""));
      clean_line(line);
      result_ += '\n';
    }
    if (has_tabs_) problems_.throw_if_any();
    return std::move(result_);
  }

 private:
  bool take(std::initializer_list<std::string_view> spellings) {
    const auto* found = std::ranges::find_if(spellings, [&](std::string_view s) { return rest_.starts_with(s); });
    if (found != spellings.end()) rest_.remove_prefix(found->size());
    return found != spellings.end();
  }
  bool take_space() { return take({" ", "\t", "\u00a0", "\u202f", "\u2009", "\u2007"}); }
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
    while (!rest_.empty()) closing_.empty() ? clean_plain(indent) : clean_quoted();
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

  void clean_quoted() {
    const size_t pair =
        (closing_ != "'" && rest_[0] == '\\') || (closing_ == "'" && rest_.starts_with("''")) ? 2 : 1;
    if (pair == 1 && take({closing_})) {
      put(closing_ == "\"" || closing_ == "\u201d" ? '"' : '\'');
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

  void clean_plain(size_t indent) {
    const bool starts_value = "\n:-,[{"sv.find(last_) != std::string_view::npos && (after_space_ || depth_ > 0) &&
                              (last_ != ',' || depth_ > 0);
    if (take_space()) {
      after_space_ = true;
      return put(' ');
    }
    if (rest_[0] == '#' && starts_value && last_ != '\n' && at_hex_color()) {
      problems_.error(where_,
                      fmt::format("YAML takes {0} for a comment; put it in quotes: \"{0}\"", rest_.substr(0, 7)));
      rest_.remove_prefix(7);
      for (const char c : "\"white\""sv) put(c);  // Of the same length, so that the rest can still be checked.
    } else if (rest_[0] == '#' && after_space_) {
      rest_ = {};
      return;
    } else if (starts_value && take({"\u2212", "\u2013"})) {
      put('-');
    } else if (!starts_value || !open_quote()) {
      const char c = rest_[0];
      if ((c == '|' || c == '>') && starts_value && depth_ == 0) block_indent_ = indent;
      if ((c == '[' || c == '{') && (starts_value || depth_ > 0 || anchored_) && ++depth_ > max_nesting)
        refuse_nesting(where_, problems_);
      if ((c == ']' || c == '}') && depth_ > 0) --depth_;
      if (after_space_) anchored_ = c == '&';
      copy();
    }
    last_ = result_.back();
    after_space_ = false;
  }

  bool open_quote() {
    for (const auto& [opening, closing] :
         {std::pair{"\""sv, "\""sv}, {"'", "'"}, {"\u201c", "\u201d"}, {"\u2018", "\u2019"}}) {
      if (!take({opening})) continue;
      closing_ = closing;
      put(opening == "\"" || opening == "\u201c" ? '"' : '\'');
      return true;
    }
    return false;
  }

  Location where_;
  Problems& problems_;
  std::string result_;
  std::string_view rest_;
  std::string_view closing_;  ///< The quote that ends the string that is open, if one is.
  std::optional<size_t> block_indent_;
  int depth_ = 0;
  char last_ = '\n';  ///< Not counting spaces.
  bool after_space_ = true;
  bool anchored_ = false;  ///< The last word was an anchor.
  bool guessed_ = false;
  bool has_tabs_ = false;
};

}  // namespace

void refuse_nesting(const Location& where, Problems& problems) {
  problems.stop(where, fmt::format("nested over {} deep; flatten the scene", max_nesting));
}

std::string clean_source(std::string_view bytes, const std::shared_ptr<const Source>& source, Problems& problems) {
  const char* encoding = wide_encoding(bytes);
  if (encoding == nullptr) return Cleaner(source, problems).clean(bytes, false);
  const auto text = convert(bytes, encoding);
  if (!text)
    problems.stop({source}, fmt::format("this starts as {} but is not; save the scene as UTF-8 text", encoding));
  return Cleaner(source, problems).clean(*text, true);
}

}  // namespace beltrace
