#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "beltrace/error.h"
#include "system/fingerprint.h"
#include "system/text.h"

namespace beltrace {

struct Source {
  std::string name;              ///< As messages give it.
  std::filesystem::path folder;  ///< What its paths are relative to.
  /// For what is not text, and has places that are no lines: the path to a value, from the two numbers of its
  /// place.
  std::function<std::string(int, int)> describe{};
  Identity identity{};
};

struct Location {
  std::shared_ptr<const Source> source;
  int line = 1;
  int column = 1;

  /// FILE:LINE:COLUMN, or a path of keys.
  std::string text() const;
};

/// Gathers a scene's mistakes, so that they can all be reported at once. Each place gets its first message only.
class Problems {
 public:
  /// An InputError whose messages have their places already.
  struct Report : InputError {
    using InputError::InputError;
    std::set<std::filesystem::path> files;  ///< Those that the mistakes are in.
  };

  /// A message gives the cause, then a semicolon, then the mend.
  void error(const Location& where, const std::string& message);
  void warn(const Location& where, const std::string& message);
  /// For a mistake after which reading cannot go on.
  [[noreturn]] void stop(const Location& where, const std::string& message);

  /// How many errors there have been, repeats included.
  size_t count() const { return count_; }
  bool pending() const { return !errors_.empty(); }
  /// Throws a Report of the errors so far, in the order of the file, and forgets them.
  void throw_if_any();
  /// Those that have not been taken before.
  std::vector<std::string> take_warnings();

 private:
  std::vector<std::pair<Location, std::string>> errors_;
  std::vector<std::string> warnings_;
  std::set<std::string> places_with_errors_;
  std::set<std::string> warned_;
  size_t count_ = 0;
};

/// "did you mean 'radius'?" if one of the names is near, and otherwise a list of them.
std::string suggest(std::string_view wrong, const std::vector<std::string>& names);

/// The spelling under which keys and type names are compared: lower case, American, with underscores.
std::string fold(std::string_view name);

}  // namespace beltrace
