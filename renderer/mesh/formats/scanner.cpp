#include "mesh/formats/scanner.h"

#include <fmt/format.h>

#include <charconv>

#include "system/text.h"

namespace beltrace {
namespace {

/// Old programs pad with zeros, or end with Ctrl-Z.
bool is_blank(char c) { return static_cast<unsigned char>(c) <= ' '; }

bool is_decimal(std::string_view word) {
  return word.find('.') != std::string_view::npos && is_digit(word.back()) &&
         word.find_first_not_of("0123456789.+-eE") == std::string_view::npos;
}

}  // namespace

Scanner::Scanner(std::string_view text, Reading& reading, std::string label)
    : rest_(text.substr(text.starts_with("\ufeff") ? 3 : 0)), reading_(&reading), label_(std::move(label)) {}

size_t Scanner::line_end_at(size_t at) const {
  if (at >= rest_.size() || (rest_[at] != '\n' && rest_[at] != '\r')) return 0;
  return rest_.substr(at, 2) == "\r\n" ? 2 : 1;
}

void Scanner::skip_spaces() {
  while (!rest_.empty() && line_end_at(0) == 0) {
    const size_t joined = rest_[0] == '\\' ? line_end_at(1) : 0;
    if (joined == 0 && !is_blank(rest_[0])) return;
    line_ += joined > 0 ? 1 : 0;
    rest_.remove_prefix(1 + joined);
  }
}

std::string_view Scanner::word_on_line() {
  skip_spaces();
  if (rest_.starts_with('#')) rest_of_line();
  const auto ends_at = [&](size_t at) {
    // Microsoft's C library writes 1.#QNAN and -1.#IND.
    if (rest_[at] == '#') return rest_.substr(at - 1, 3) != ".#Q" && rest_.substr(at - 1, 3) != ".#I";
    // Columns of a fixed width leave no space before a minus, as in 0.0-1.0.
    if (rest_[at] == '-')
      return at > 0 && is_decimal(rest_.substr(0, at)) && rest_.find_first_of("0123456789.", at) == at + 1;
    return is_blank(rest_[at]) || is_brace(rest_[at]) || (rest_[at] == '\\' && line_end_at(at + 1) > 0);
  };
  size_t size = 0;
  while (size < rest_.size() && !ends_at(size)) ++size;
  const std::string_view found = rest_.substr(0, size);
  rest_.remove_prefix(size);
  return found;
}

std::string_view Scanner::rest_of_line() {
  skip_spaces();
  std::string_view found = rest_.substr(0, rest_.find_first_of("\r\n"));
  rest_.remove_prefix(found.size());
  while (!found.empty() && is_blank(found.back())) found.remove_suffix(1);
  return found;
}

bool Scanner::more() {
  for (skip_spaces(); rest_.starts_with('#') || line_end_at(0) > 0; skip_spaces()) {
    rest_of_line();
    rest_.remove_prefix(line_end_at(0));
    line_ += rest_.empty() ? 0 : 1;
  }
  return !rest_.empty();
}

bool Scanner::accept(char c) {
  const bool found = more() && rest_[0] == c;
  rest_.remove_prefix(found ? 1 : 0);
  return found;
}

std::string_view Scanner::word() { return more() ? word_on_line() : std::string_view(); }

size_t Scanner::skip_line() {
  size_t count = 0;
  while (!word_on_line().empty()) ++count;
  return count;
}

double Scanner::number(std::string_view word) const {
  const char* const last = word.data() + word.size();
  double value = 0;
  const auto [end, error] = std::from_chars(word.data() + (word.starts_with('+') ? 1 : 0), last, value);
  if (error == std::errc::invalid_argument) expected("a number", word);
  if (error != std::errc()) return ascii_lower(word).find("e-") != std::string::npos ? 0 : infinity;
  if (end == last) return value;
  if (*end == '#') return std::nan("");
  if (*end == ',' && word.find_first_of(".,") == word.find_last_of(".,") && end + 1 != last) {
    std::string pointed(word);  // As written in much of Europe.
    pointed[end - word.data()] = '.';
    return number(pointed);
  }
  warn(fmt::format("{} is read as {}", quote(word), value));
  return value;
}

int64_t Scanner::integer(std::string_view word) const {
  const char* const last = word.data() + word.size();
  int64_t whole = 0;
  if (const auto [end, error] = std::from_chars(word.data(), last, whole); error == std::errc() && end == last)
    return whole;
  const double value = number(word);  // numpy writes 3 as 3.000e+00.
  if (!(abs(value) < 1e18) || value != floor(value)) expected("a whole number", word);
  return static_cast<int64_t>(value);
}

uint32_t Scanner::below(std::string_view word, size_t limit, std::string_view what) const {
  const int64_t value = integer(word);
  if (value < 0 || static_cast<size_t>(value) >= std::min<size_t>(limit, UINT32_MAX))
    fail(fmt::format("{} is {}, which is more than the file holds, or negative", what, value));
  return static_cast<uint32_t>(value);
}

size_t Scanner::numbers_on_line(std::span<double> numbers) {
  size_t count = 0;
  for (std::string_view next; count < numbers.size() && !(next = word_on_line()).empty();)
    numbers[count++] = number(next);
  return count;
}

void Scanner::expected(std::string_view what, std::string_view word) const {
  if (word.empty() && !rest_.empty() && is_brace(rest_[0])) word = rest_.substr(0, 1);
  if (!word.empty()) fail(fmt::format("expected {}, and found {}", what, quote(word)));
  fail(fmt::format("expected {}, and the {} ends", what, rest_.empty() ? "file" : "line"));
}

void Scanner::fail(std::string_view why) const { throw InputError(fmt::format("{}: {}", place(), why)); }

std::string Scanner::place() const { return fmt::format("{}line {}", label_, line_); }

void Scanner::warn(std::string_view why) const { reading_->warn(fmt::format("{}: {}", place(), why)); }

}  // namespace beltrace
