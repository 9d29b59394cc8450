#pragma once

#include "scene/evaluation.h"

namespace beltrace {

/// The value, or if it is keyed its first key's, to tell which shape it has.
const Value& first_key_of(const Value& value);

/// A mapping in a scene, checked against its table of keys. Keys that are left out give the table's defaults.
class Properties {
 public:
  /// Reports unknown, doubled and missing keys. In a family with members, `type` picks the table.
  Properties(Evaluation& evaluation, const Value& value, const Family& family);

  /// Which member of the family this is, unless its type is wrong.
  std::optional<size_t> member() const { return member_; }

  const Value& whole() const { return value_; }
  /// Whether it has what building it needs: a known type, and every required key.
  bool is_complete() const { return complete_; }

  bool has(std::string_view key) const { return value_.find(key) != nullptr; }
  /// The value or its default; an empty value if there is neither.
  const Value& operator[](std::string_view key) const;
  const Value& example(std::string_view key) const { return first_key_of((*this)[key]); }

  double number(std::string_view key) const { return evaluation_.number((*this)[key], spec(key).range); }
  std::optional<double> number_if_given(std::string_view key) const {
    return has(key) ? std::optional(number(key)) : std::nullopt;
  }
  /// Given in degrees, returned in radians.
  double angle(std::string_view key) const;
  int integer(std::string_view key) const;
  Vec vector(std::string_view key) const { return evaluation_.vector((*this)[key], spec(key).range); }
  /// One number may stand for all three.
  Vec number_or_vector(std::string_view key) const;
  Vec2<double> pair(std::string_view key) const;
  /// Two whole numbers, or one for both.
  Vec2<int> counts(std::string_view key) const;
  /// A unit vector, which may also be named as x or -y.
  Vec direction(std::string_view key) const;
  Color color(std::string_view key) const { return evaluation_.color((*this)[key]); }
  std::vector<Color> colors(std::string_view key, size_t least) const;
  /// A length on the page, in points.
  double points(std::string_view key) const;
  bool flag(std::string_view key) const;
  std::string text(std::string_view key) const;
  /// The items of a list, of which one may stand alone.
  std::vector<const Value*> list(std::string_view key) const { return (*this)[key].as_list(); }

  /// The place of the choice among those of its key, as an enumeration in the same order.
  template <class Enum>
  Enum choice(std::string_view key) const {
    return static_cast<Enum>(choice_index(key));
  }
  /// Whether a list of choices has this one.
  bool includes(std::string_view key, std::string_view choice) const;
  /// The place of an item of such a list among the choices.
  size_t choice_index(std::string_view key, const Value& item) const;
  std::string choice_text(std::string_view key, const Value& item) const {
    return spec(key).choices()[choice_index(key, item)];
  }
  bool is(std::string_view key, std::string_view choice) const { return choice_text(key, (*this)[key]) == choice; }

  /// At the key's value, or at the whole mapping if the key is left out.
  void error(std::string_view key, const std::string& message) const;
  /// Reports any but the first of these keys that is given.
  void exclusive(std::initializer_list<std::string_view> keys) const;

 private:
  const Key* find_spec(std::string_view key) const;
  const Key& spec(std::string_view key) const;
  size_t choice_index(std::string_view key) const { return choice_index(key, (*this)[key]); }
  void choose_member();
  void check_keys();

  Evaluation& evaluation_;
  const Value& value_;
  const Family& family_;
  std::optional<size_t> member_;
  bool complete_ = true;
};

/// "85mm", "3.3 in" and the like, in points. A bare number is in points only if `bare_is_points`.
std::optional<double> parse_length(std::string_view text, bool bare_is_points);

}  // namespace beltrace
