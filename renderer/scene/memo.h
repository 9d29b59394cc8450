#pragma once

#include <any>
#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <typeindex>
#include <vector>

#include "document/value.h"

namespace beltrace {

/// What has been made of a shot's long values, such as lists of keys, so that each is read once and not at every
/// frame. See Evaluation::remembered().
struct Memo {
  /// The value, the type made of it, and any numbers that say how it was read.
  using Key = std::tuple<const Value*, std::type_index, std::vector<double>>;

  struct Entry {
    std::any made;
    std::vector<double> given;
    std::map<std::string, std::optional<double>, std::less<>>
        names;  ///< All that were looked up, with the answers.
    std::vector<std::pair<Location, std::string>> warnings;
  };

  std::map<Key, Entry> entries;
};

}  // namespace beltrace
