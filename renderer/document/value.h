// A scene as a tree of text, with the place of every piece. Values never change, so aliases can share them.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "beltrace/data.h"
#include "document/problems.h"

namespace beltrace {

inline constexpr size_t max_scene_bytes = size_t{32} << 20U;
inline constexpr int max_nesting = 200;
inline constexpr size_t max_values = 5'000'000;

struct Value;
using ValuePtr = std::shared_ptr<const Value>;

struct Value {
  enum class Kind : uint8_t { empty, scalar, list, map };

  struct Entry {
    std::string key;
    std::string folded;
    Location where;
    ValuePtr value;

    Fingerprint fingerprint() const { return Fingerprint::of(key, value); }
    bool names_a_file() const {
      return value->is_scalar() &&
             (folded == "file" ||
              (folded == "array" && ascii_lower(value->text).find(".npy") != std::string::npos));
    }
  };

  Kind kind = Kind::empty;
  bool quoted = false;
  bool on_one_line = true;  ///< If so, an offset in `text` is one in columns.
  Location where{};
  std::string text{};
  std::vector<ValuePtr> items{};
  std::vector<Entry> entries{};
  /// What this list was made of, if that was an array. A mesh's tables keep only this, and have no items.
  std::shared_ptr<const NumberArray> array{};
  LazyFingerprint lazy_fingerprint{};

  bool is_scalar() const { return kind == Kind::scalar; }
  bool is_list() const { return kind == Kind::list; }
  bool is_map() const { return kind == Kind::map; }

  bool is_packed() const { return array && items.empty() && !array->numbers.empty(); }

  /// Of what it says, and the folder that its paths are relative to, but not of where it is written.
  Fingerprint fingerprint() const;

  /// The same mapping, with only the entries whose folded keys pass the test.
  template <class Test>
  Value filtered(const Test& keeps) const {
    Value some = *this;
    std::erase_if(some.entries, [&](const Entry& entry) { return !keeps(entry.folded); });
    return some;
  }

  /// By a key that is folded already. Null if there is none.
  const Value* find(std::string_view folded) const {
    for (const Entry& entry : entries) {
      if (entry.folded == folded) return entry.value.get();
    }
    return nullptr;
  }

  std::vector<std::string> keys() const {
    std::vector<std::string> all;
    all.reserve(entries.size());
    for (const Entry& entry : entries) all.push_back(entry.key);
    return all;
  }

  /// Folded. Empty if it has none.
  std::string type() const { return find("type") != nullptr ? fold(find("type")->text) : ""; }

  /// A list's items; anything else but an empty value counts as a list of itself.
  std::vector<const Value*> as_list() const {
    std::vector<const Value*> all;
    all.reserve(items.size());
    for (const ValuePtr& item : items) all.push_back(item.get());
    if (is_scalar() || is_map()) all.push_back(this);
    return all;
  }
};

inline ValuePtr shared(Value value) { return std::make_shared<const Value>(std::move(value)); }

/// Parses YAML or JSON in any common encoding, with aliases and `<<` resolved. It stops at a mistake of syntax.
ValuePtr parse_yaml(std::string_view bytes, const std::shared_ptr<const Source>& source, Problems& problems);

/// For the program's own defaults and presets.
ValuePtr built_in(std::string_view yaml);

}  // namespace beltrace
