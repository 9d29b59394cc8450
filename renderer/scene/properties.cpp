#include "scene/properties.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

namespace beltrace {

std::vector<std::string> Key::choices() const {
  std::vector<std::string> all(1);
  for (const char c : type.substr(0, type.find('['))) c == '|' ? void(all.emplace_back()) : all.back().push_back(c);
  return all;
}

std::optional<double> parse_length(std::string_view text, bool bare_is_points) {
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  std::string unit = fold(text.substr(static_cast<size_t>(end - text.data())));
  std::erase(unit, '_');
  if (error != std::errc() || !std::isfinite(number)) return std::nullopt;
  if (unit == "pt" || (unit.empty() && bare_is_points)) return number;
  if (unit == "in") return number * 72;
  if (unit == "mm" || unit == "cm") return number * 72 / (unit == "mm" ? 25.4 : 2.54);
  return std::nullopt;
}

Properties::Properties(Evaluation& evaluation, const Value& value, const Family& family)
    : evaluation_(evaluation), value_(value), family_(family) {
  if (value.is_scalar() || value.is_list()) {
    const std::string_view example = family.members.empty() ? family.shared.keys.front().name : "type";
    evaluation.problems.error(value.where,
                              fmt::format("expected the keys of {} here; write them as {{{}: ...}}, with a space "
                                          "after each colon",
                                          quote(family.shared.name), example));
    complete_ = false;
    return;
  }
  if (!family.members.empty()) choose_member();
  if (complete_) check_keys();
}

void Properties::choose_member() {
  const Value* type = value_.find("type");
  const std::string name = value_.type();
  const auto found = std::ranges::find(family_.members, name, &KeyTable::name);
  if (found != family_.members.end()) {
    member_ = static_cast<size_t>(found - family_.members.begin());
    return;
  }
  complete_ = false;
  std::vector<std::string> names;
  for (const KeyTable* table : family_.members) names.emplace_back(table->name);
  if (type != nullptr)
    return error("type", fmt::format("unknown {} type {}; {}", family_.shared.name, quote(type->text),
                                     suggest(name, names)));
  for (const Value::Entry& entry : value_.entries) {
    if (suggest(entry.key, {"type"}).ends_with('?')) {
      return evaluation_.problems.error(entry.where,
                                        fmt::format("unknown key {}; did you mean 'type'?", quote(entry.key)));
    }
  }
  error("type", fmt::format("this {} has no type; {}", family_.shared.name, suggest("", names)));
}

void Properties::check_keys() {
  const KeyTable& table = member_ ? *family_.members[*member_] : family_.shared;
  std::vector<const Key*> seen;
  std::string advice;  // A misspelt key is one mistake, and not a missing key as well.
  for (const Value::Entry& entry : value_.entries) {
    const Key* key = find_spec(entry.folded);
    if (key != nullptr && std::ranges::count(seen, key) > 0) {
      evaluation_.problems.error(entry.where,
                                 fmt::format("duplicate key {}; remove one of the two", quote(entry.key)));
    }
    if (key != nullptr) seen.push_back(key);
    if (key != nullptr || (member_ && entry.folded == "type")) continue;

    std::vector<std::string> names;
    for (const Key& known : table.keys) names.emplace_back(known.name);
    for (size_t i = 0; member_ && i < family_.shared.keys.size(); ++i)
      names.emplace_back(family_.shared.keys[i].name);
    std::string mend = suggest(entry.key, names);
    advice += mend.ends_with('?') ? mend : "";
    if (entry.value->kind == Value::Kind::empty && !mend.ends_with('?'))
      mend = "if it is part of a formula or a text, quote the whole";
    if (entry.key.find(':') != std::string::npos) mend = "put a space after the colon";
    if (entry.key.find_first_not_of("0123456789") > 0) mend = "write decimals with a point, not a comma";
    evaluation_.problems.error(entry.where,
                               fmt::format("unknown key {} in {}; {}", quote(entry.key), table.name, mend));
  }
  for (const Key& key : table.keys) {
    if (key.fallback != required || has(key.name)) continue;
    complete_ = false;
    if (advice.find(quote(key.name)) == std::string::npos)
      error(key.name, fmt::format("{} needs the key '{}'; add it", table.name, key.name));
  }
}

const Key* Properties::find_spec(std::string_view key) const {
  for (const KeyTable* table : {member_ ? family_.members[*member_] : &family_.shared, &family_.shared}) {
    const auto found = std::ranges::find(table->keys, key, &Key::name);
    if (found != table->keys.end()) return &*found;
  }
  return nullptr;
}

const Key& Properties::spec(std::string_view key) const {
  const Key* found = find_spec(key);
  if (found == nullptr)
    throw std::logic_error(fmt::format("the table {} lacks the key {}", family_.shared.name, key));
  return *found;
}

const Value& Properties::operator[](std::string_view key) const {
  static const Value nothing;
  if (const Value* given = value_.find(key)) return *given;
  return spec(key).default_value ? *spec(key).default_value : nothing;
}

void Properties::error(std::string_view key, const std::string& message) const {
  evaluation_.problems.error(has(key) ? (*this)[key].where : value_.where, message);
}

void Properties::exclusive(std::initializer_list<std::string_view> keys) const {
  std::string_view first;
  for (const std::string_view key : keys) {
    if (has(key) && !first.empty())
      error(key, fmt::format("'{}' and '{}' do not go together; remove one", first, key));
    if (has(key) && first.empty()) first = key;
  }
}

int Properties::integer(std::string_view key) const {
  const double x = number(key);
  if (abs(x - std::round(x)) > 1e-9 && !(*this)[key].is_map())
    error(key, fmt::format("{:g} is not a whole number; round it", x));
  return static_cast<int>(std::lround(x));
}

const Value& first_key_of(const Value& value) {
  const Value* keys = value.find("keys");
  if (keys == nullptr) return value;
  if (const Value* values = keys->find("values"); values != nullptr && !values->items.empty())
    return *values->items[0];
  return !keys->items.empty() && keys->items[0]->items.size() == 2 ? *keys->items[0]->items[1] : value;
}

Vec Properties::number_or_vector(std::string_view key) const {
  return example(key).is_list() ? vector(key) : splat(number(key));
}

Vec2<double> Properties::pair(std::string_view key) const {
  const std::vector<double> v = evaluation_.numbers((*this)[key], 2, spec(key).range);
  return {v[0], v[1]};
}

Vec2<int> Properties::counts(std::string_view key) const {
  if (!example(key).is_list()) return {integer(key), integer(key)};
  const auto [x, y] = pair(key);
  const Vec2<int> whole{static_cast<int>(std::lround(x)), static_cast<int>(std::lround(y))};
  if (abs(x - whole.x) + abs(y - whole.y) > 1e-9 && !(*this)[key].is_map())
    error(key, "these are counts; round them");
  return whole;
}

Vec Properties::direction(std::string_view key) const {
  const std::string name = fold((*this)[key].text);
  if (!name.empty() && name.size() <= 2 && name.back() >= 'x' && name.back() <= 'z' &&
      (name.size() == 1 || name[0] == '_' || name[0] == '+')) {
    Vec axis;
    axis[name.back() - 'x'] = name[0] == '_' ? -1 : 1;
    return axis;
  }
  const Vec v = vector(key);
  if (length(v) > 1e-100) return normalize(v);
  error(key, fmt::format("'{}' is zero, which is no direction; give one such as [0, 1, 0]", key));
  return z_axis;
}

std::vector<Color> Properties::colors(std::string_view key, size_t least) const {
  std::vector<Color> all;
  for (const Value* item : list(key)) all.push_back(evaluation_.color(*item));
  if (all.size() < least) error(key, fmt::format("too few colours; list at least {}", least));
  all.resize(std::max(all.size(), least));
  return all;
}

double Properties::points(std::string_view key) const {
  const Value& value = (*this)[key];
  const Range& range = spec(key).range;
  const auto length = parse_length(value.text, true);
  if (!length && (value.is_map() || value.text.find_first_of("*/(") != std::string::npos)) return number(key);
  if (length && *length >= range.low && *length <= range.high) return *length;
  error(key, fmt::format("expected a length from {:g}pt to {:g}pt; write it as 9pt, 85mm, 8.5cm or 3.3in, with a "
                         "point in decimals",
                         range.low, range.high));
  return clamp(72.0, range.low, range.high);
}

bool Properties::flag(std::string_view key) const {
  const std::string word = fold((*this)[key].text);
  if (word == "true" || word == "yes" || word == "on") return true;
  if (word != "false" && word != "no" && word != "off") error(key, "expected true or false; write one of them");
  return false;
}

std::string Properties::text(std::string_view key) const {
  if (has(key) && !(*this)[key].is_scalar()) error(key, "expected text; put it in quotes");
  return (*this)[key].text;
}

size_t Properties::choice_index(std::string_view key, const Value& item) const {
  const std::vector<std::string> choices = spec(key).choices();
  const auto found = std::ranges::find(choices, fold(item.text));
  if (found != choices.end()) return static_cast<size_t>(found - choices.begin());
  evaluation_.problems.error(has(key) ? item.where : value_.where,
                             fmt::format("unknown {} {}; {}", key, quote(item.text), suggest(item.text, choices)));
  return 0;
}

bool Properties::includes(std::string_view key, std::string_view choice) const {
  bool found = false;
  for (const Value* item : list(key)) found |= choice_text(key, *item) == choice;
  return found;
}

double Properties::angle(std::string_view key) const {
  const Value& value = (*this)[key];
  if (value.text.ends_with("phi") &&
      (value.text.size() == 3 || !is_ascii_letter(value.text[value.text.size() - 4])) && !evaluation_.knows("phi"))
    evaluation_.warn(value.where, std::string(phi_is_no_angle));
  return radians(number(key));
}

}  // namespace beltrace
