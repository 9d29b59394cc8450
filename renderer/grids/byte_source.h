#pragma once

#include <functional>
#include <span>
#include <string>

#include "system/files.h"

namespace beltrace {

/// Bytes from a file, from memory or from a decoder, in order and a buffer at a time. A grid may be as large as
/// memory is, so its file is never held whole. Failures throw InputError.
class ByteSource {
 public:
  /// Puts some bytes, and returns how many. 0 is the end.
  using Fill = std::function<size_t(std::span<char>)>;

  /// `most` bounds how many bytes there are.
  ByteSource(Fill fill, double most) : fill_(std::move(fill)), most_(most) {}
  static ByteSource of_file(const fs::path& path);
  /// They must outlive it.
  static ByteSource of_bytes(std::string_view bytes);

  /// The next bytes: as many as are wanted or more, unless it ends first. They last until the next call.
  std::string_view peek(size_t wanted = 1) {
    if (end_ - at_ < wanted) refill(wanted);
    return {buffer_.data() + at_, end_ - at_};
  }
  /// Of those that peek() gave.
  void advance(size_t count) { at_ += count; }
  /// These two fail if it ends first.
  std::string_view take(size_t count);
  void skip(double count);
  /// Without its end, which may be as on any system. It fails at the end of the input.
  std::string line();
  /// Reads on to the end, where a decoder has its check.
  void drain();

  /// The next number of a text, on any line, as C or Fortran writes it.
  double number();
  /// Passes white space, and returns whether anything follows.
  bool has_more_text();

  double position() const { return static_cast<double>(before_ + at_); }
  double most_left() const { return most_ - position(); }
  /// Fails unless there may be so many more bytes, for what the header promises.
  void require(double bytes) const;

  /// With the line or the byte that it has come to.
  [[noreturn]] void fail_in_text(std::string_view why) const;
  [[noreturn]] void fail_in_bytes(std::string_view why) const;

 private:
  void refill(size_t wanted);

  Fill fill_;
  double most_;
  std::string buffer_;
  size_t at_ = 0, end_ = 0;
  size_t before_ = 0;  ///< The bytes that have left the buffer.
  size_t line_ = 1;
};

/// All the numbers of a short text, between any spaces, commas and brackets. Empty if there is anything else in it.
std::vector<double> numbers_of(std::string_view text);

}  // namespace beltrace
