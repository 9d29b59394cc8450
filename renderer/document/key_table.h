// The keys that each part of a scene may have. The loader takes its defaults and ranges from these tables, and the
// scene reference and the JSON Schema are printed from them, so the three cannot disagree.
#pragma once

#include <string_view>
#include <vector>

#include "document/value.h"

namespace beltrace {

struct Range {
  double low = -1e9;
  double high = 1e9;

  bool operator==(const Range&) const = default;
};

constexpr Range between(double low, double high) { return {low, high}; }

inline constexpr Range positive{1e-9, 1e9};
inline constexpr Range not_negative{0, 1e9};
inline constexpr Range unit_range{0, 1};

/// As a key's default: it must be given.
inline constexpr std::string_view required = "!";

/// What the viewer does with a node's key. Those in a table within the node count only if it has four dimensions.
enum class Control : uint8_t {
  none,
  toggle,        ///< The page may set it.
  toggle_in_4d,  ///< Likewise, if the node has four dimensions.
  dropped_axis,  ///< A toggle, for the axis that becomes the depth.
  left_turn,     ///< A factor that the page's turn of four dimensions is multiplied into,
  right_turn,    ///< and the other.
  up_axis,       ///< The direction that is turned to y, before the node is placed.
  fourth,        ///< Giving it makes the node four-dimensional.
};

struct Key {
  std::string_view name;
  /// A kind of value or of table, with [] after it for a list and {} for a mapping by name; or choices, as "a|b".
  std::string_view type;
  std::string_view fallback;  ///< In YAML. Empty if the key may be left out but has no fixed default.
  std::string_view help;
  Range range{};
  Control control = Control::none;
  ValuePtr default_value = fallback.empty() || fallback == required ? nullptr : built_in(fallback);

  std::vector<std::string> choices() const;
};

struct KeyTable {
  std::string_view name;
  std::string_view help;
  std::vector<Key> keys;
};

/// Tables that stand in the same place, told apart by their `type`, with the keys that they all have. A section of
/// the scene is a family with no members.
struct Family {
  KeyTable shared;
  std::vector<const KeyTable*> members{};
};

/// A member of a family, with the function that builds it.
template <class Build>
struct Type {
  KeyTable form;
  Build* build;
  bool is_quick = false;  ///< Reading it costs less than remembering it.
};

template <class Build>
Family family_of(KeyTable shared, const std::vector<Type<Build>>& types) {
  Family family{std::move(shared)};
  for (const Type<Build>& type : types) family.members.push_back(&type.form);
  return family;
}

}  // namespace beltrace
