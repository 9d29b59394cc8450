#include "grids/byte_source.h"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <cstring>

#include "beltrace/error.h"
#include "system/text.h"

namespace beltrace {
namespace {

bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r') || c == ','; }

/// Returns how many characters it took, or 0. Fortran may write D for E, or nothing before an exponent of three
/// digits, and lets a minus sign touch the number before it.
size_t parse_number(std::string_view text, double& value) {
  const char *first = text.data() + (text.starts_with('+') ? 1 : 0), *last = text.data() + text.size();
  auto [end, error] = std::from_chars(first, last, value);
  if (error == std::errc::invalid_argument) return 0;
  const std::string_view mantissa(first, end), rest(end, last);
  if (error == std::errc::result_out_of_range) value = std::strtod(std::string(mantissa).c_str(), nullptr);
  if (rest.empty() || is_blank(rest[0])) return end - text.data();

  const bool has_letter = rest[0] == 'D' || rest[0] == 'd';
  const size_t first_digit = rest.find_first_not_of("+-", has_letter ? 1 : 0);
  const size_t after = std::min(rest.find_first_not_of("0123456789", first_digit), rest.size());
  const bool is_signed = rest[0] == '-' || rest[0] == '+';
  const bool is_exponent = mantissa.find_first_of("eE") == std::string_view::npos && first_digit < after &&
                           after < 6 && !rest.substr(after).starts_with('.') &&
                           (has_letter || (is_signed && after == 4));
  if (!is_exponent) return is_signed ? end - text.data() : 0;
  value *=
      std::pow(10.0, std::strtod(std::string(rest.substr(0, after).substr(has_letter ? 1 : 0)).c_str(), nullptr));
  return end + after - text.data();
}

}  // namespace

ByteSource ByteSource::of_file(const fs::path& path) {
  const auto file = std::make_shared<FileReader>(path);
  return {[file](std::span<char> room) { return file->read(room); }, file->size().value_or(SIZE_MAX) * 1.0};
}

ByteSource ByteSource::of_bytes(std::string_view bytes) {
  return {[bytes](std::span<char> room) mutable {
            const size_t count = bytes.copy(room.data(), room.size());
            bytes.remove_prefix(count);
            return count;
          },
          static_cast<double>(bytes.size())};
}

void ByteSource::refill(size_t wanted) {
  constexpr size_t usual = size_t{1} << 17U;
  std::memmove(buffer_.data(), buffer_.data() + at_, end_ - at_);
  before_ += at_;
  end_ -= std::exchange(at_, 0);
  for (size_t count = 1; end_ < wanted && count > 0; end_ += count) {
    if (buffer_.size() < end_ + usual / 2) buffer_.resize(std::max(2 * end_, usual));
    count = fill_(std::span(buffer_).subspan(end_));
  }
}

std::string_view ByteSource::take(size_t count) {
  const std::string_view bytes = peek(count).substr(0, count);
  advance(bytes.size());
  if (bytes.size() < count) fail_in_bytes("it is cut short");
  return bytes;
}

void ByteSource::skip(double count) {
  constexpr double piece = 65'536;
  for (; count > 0; count -= piece) take(static_cast<size_t>(std::min(count, piece)));
}

std::string ByteSource::line() {
  constexpr size_t longest = 60'000;
  const std::string_view ahead = peek(longest + 2);
  if (ahead.empty()) fail_in_text("it is cut short");
  const size_t end = std::min(ahead.find_first_of("\r\n"), ahead.size());
  if (end > longest) fail_in_text("this line is too long for a header");
  advance(std::min(end + (ahead.substr(end).starts_with("\r\n") ? 2 : 1), ahead.size()));
  ++line_;
  return std::string(ahead.substr(0, end));
}

void ByteSource::drain() {
  while (!peek().empty()) advance(peek().size());
}

bool ByteSource::has_more_text() {
  for (std::string_view ahead; !(ahead = peek()).empty();) {
    for (const char c : ahead) {
      if (!is_blank(c)) return true;
      line_ += c == '\n' ? 1 : 0;
      ++at_;
    }
  }
  return false;
}

double ByteSource::number() {
  constexpr size_t longest = 400;
  if (!has_more_text()) fail_in_text("it is cut short");
  const std::string_view ahead = peek(longest).substr(0, longest);
  double value = 0;
  const size_t length = parse_number(ahead, value);
  if (length == 0) fail_in_text(quote(ahead.substr(0, ahead.find_first_of(" \t\r\n"))) + " is not a number");
  advance(length);
  return value;
}

void ByteSource::require(double bytes) const {
  if (bytes <= most_left()) return;
  fail_in_bytes(
      fmt::format("it is cut short, since its header needs at least {:.0f} more bytes and it has at most {:.0f}",
                  bytes, most_left()));
}

void ByteSource::fail_in_text(std::string_view why) const {
  throw InputError(fmt::format("at line {}, {}", line_, why));
}

void ByteSource::fail_in_bytes(std::string_view why) const {
  throw InputError(fmt::format("at byte {:.0f}, {}", position(), why));
}

std::vector<double> numbers_of(std::string_view text) {
  std::string spaced(text);
  std::ranges::replace_if(
      spaced, [](char c) { return c == '(' || c == ')' || is_blank(c); }, ' ');
  std::vector<double> all;
  for (size_t at = 0; (at = spaced.find_first_not_of(' ', at)) != std::string::npos;) {
    const size_t length = parse_number(std::string_view(spaced).substr(at), all.emplace_back());
    if (length == 0) return {};
    at += length;
  }
  return all;
}

}  // namespace beltrace
