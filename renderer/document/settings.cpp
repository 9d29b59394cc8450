// Changes to a loaded scene, by `--set` or by a program.
#include "document/document.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "document/arrays.h"
#include "system/files.h"

namespace beltrace {
namespace {

constexpr std::string_view setting_mark = "--set ";

size_t find_item(const Value& list, const std::string& step, const Location& where) {
  std::vector<std::string> choices;
  for (size_t i = 0; i < list.items.size(); ++i) {
    const Value* name = list.items[i]->find("name");
    if (name != nullptr && name->text == step) return i;
    if (choices.size() < 1000) choices.push_back(name != nullptr ? name->text : std::to_string(i));
  }
  size_t index = 0;
  const auto [end, error] = std::from_chars(step.data(), step.data() + step.size(), index);
  if (error == std::errc() && end == step.data() + step.size() && index < list.items.size()) return index;
  throw InputError(
      fmt::format("{}: the list has no item {}; {}", where.text(), quote(step), suggest(step, choices)));
}

ValuePtr replaced(const Value& parent, std::string_view path, const ValuePtr& value) {
  const size_t dot = path.find('.');
  const std::string step(path.substr(0, dot));
  const auto update = [&](ValuePtr& child) {
    child = dot == std::string_view::npos ? value : replaced(*child, path.substr(dot + 1), value);
  };
  Value result = parent.is_packed() ? opened(parent) : parent;
  if (parent.is_list()) {
    result.array.reset();
    update(result.items[find_item(result, step, value->where)]);
    return shared(std::move(result));
  }
  if (parent.is_scalar()) {
    throw InputError(fmt::format("{}: {} is a plain value, with no {} in it; set it whole", value->where.text(),
                                 quote(parent.text), quote(step)));
  }
  result.kind = Value::Kind::map;
  auto entry = std::ranges::find(result.entries, step, &Value::Entry::key);
  if (entry == result.entries.end()) entry = std::ranges::find(result.entries, fold(step), &Value::Entry::folded);
  if (entry == result.entries.end())
    entry = result.entries.insert(entry, {step, fold(step), value->where, shared(Value{.where = value->where})});
  update(entry->value);
  return shared(std::move(result));
}

/// It was written in the shot, or set for that shot alone, and did not come by an include.
bool is_own(const Value& value, const Value& shot) {
  if (value.where.source == shot.where.source) return true;
  const std::string place = value.where.text();
  return is_set(value) &&
         place.substr(place.starts_with(setting_mark) ? setting_mark.size() : 0).starts_with("shots.");
}

/// The shot with a value that has been set for the whole film, wherever what it includes would hide that.
ValuePtr over_includes(ValuePtr shot, const std::string& path, const ValuePtr& value) {
  const size_t dot = path.find('.');
  const auto section = std::ranges::find(shot->entries, fold(path.substr(0, dot)), &Value::Entry::folded);
  if (section == shot->entries.end() || section->folded == "objects" || section->folded == "labels") return shot;
  const Value* hiding = section->value.get();
  if (merges_by_key(*section) && dot == std::string::npos) {
    for (const Value::Entry& entry : value->entries)
      shot = over_includes(shot, path + "." + entry.key, entry.value);
    return shot;
  }
  if (merges_by_key(*section)) hiding = hiding->find(fold(path.substr(dot + 1, path.find('.', dot + 1) - dot - 1)));
  try {
    return hiding != nullptr && !is_own(*hiding, *shot) ? replaced(*shot, path, value) : shot;
  } catch (const InputError&) {  // What it includes has no such place.
    return shot;
  }
}

}  // namespace

bool is_set(const Value& value) {
  const Source* source = value.where.source.get();
  return source != nullptr && (source->describe || source->name.starts_with(setting_mark));
}

ValuePtr with_setting(const ValuePtr& root, const std::string& setting, Problems& problems) {
  const size_t equals = setting.find('=');
  if (equals == 0 || equals == std::string::npos ||
      std::count(setting.begin(), setting.begin() + static_cast<long>(equals), '.') > max_nesting) {
    throw InputError(fmt::format("--set {}: expected PATH=VALUE, as in render.samples=64", quote(setting)));
  }
  const std::string path = setting.substr(0, equals);
  std::string text = setting.substr(equals + 1);
  if (text.starts_with('#')) text = "'" + text + "'";
  const auto source =
      std::make_shared<Source>(Source{std::string(setting_mark) + path, root->where.source->folder});
  return with_value(root, path, parse_yaml(text, source, problems), problems);
}

ValuePtr with_value(const ValuePtr& root, std::string_view path, const ValuePtr& value, Problems& problems) {
  if (path.empty() || std::ranges::count(path, '.') > max_nesting)
    throw InputError(quote(path) + " is no path; give keys and indices with dots between, as in objects.0.radius");
  Value changed = *replaced(*root, path, value);
  for (Value::Entry& entry : changed.entries) {
    if (entry.folded != "shots") continue;
    Value shots = *entry.value;
    for (ValuePtr& shot : shots.items) shot = over_includes(shot, std::string(path), value);
    entry.value = shared(std::move(shots));
  }
  std::set<fs::path> files;
  return with_arrays(shared(std::move(changed)), files, problems);
}

}  // namespace beltrace
