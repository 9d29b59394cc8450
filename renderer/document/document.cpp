#include "document/document.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <utility>

#include "beltrace/error.h"
#include "document/arrays.h"
#include "system/files.h"

namespace beltrace {
namespace {

constexpr size_t most_includes = 1000;

/// Merges by key to `levels` deep.
ValuePtr merged(const Value& base, const Value& top, int levels) {
  Value result = base;
  result.kind = Value::Kind::map;
  result.where = top.where;
  std::multimap<std::string_view, size_t> unmatched;
  for (size_t i = 0; i < base.entries.size(); ++i) unmatched.emplace(base.entries[i].folded, i);
  for (const Value::Entry& entry : top.entries) {
    const auto found = unmatched.find(entry.folded);
    if (found == unmatched.end()) {
      result.entries.push_back(entry);
      continue;
    }
    Value::Entry& old = result.entries[found->second];
    unmatched.erase(found);
    const ValuePtr before = std::exchange(old, entry).value;
    if (levels > 1 && before->is_map() && entry.value->is_map() && entry.folded != "lights" &&
        entry.folded != "objects") {
      old.value = merged(*before, *entry.value, levels - 1);
    } else if (levels > 1 && (entry.folded == "objects" || entry.folded == "labels") && before->is_list() &&
               entry.value->is_list()) {
      Value both = *entry.value;
      both.items.insert(both.items.begin(), before->items.begin(), before->items.end());
      old.value = shared(std::move(both));
    }
  }
  return shared(std::move(result));
}

class Loader {
 public:
  explicit Loader(Problems& problems) : problems_(problems) {}

  ValuePtr load(std::string_view text, const fs::path& path, bool is_made_up = false) {
    std::error_code error;
    chain_.push_back(fs::weakly_canonical(path, error));
    files.insert(path);
    const auto source = std::make_shared<Source>(Source{path.string(), path.parent_path()});
    if (is_made_up) source->describe = [name = source->name](int, int) { return name; };
    ValuePtr result = load(parse_yaml(text, source, problems_));
    chain_.pop_back();
    return result;
  }

  ValuePtr load(const ValuePtr& root) {
    if (!root->is_map()) problems_.stop(root->where, "this is not a scene; start with a key such as objects:");
    return resolve(*root);
  }

  std::set<fs::path> files;

 private:
  ValuePtr resolve(const Value& scene) {
    Value own = scene.filtered([](const std::string& key) { return key != "include"; });
    for (Value::Entry& entry : own.entries) {
      if (entry.folded != "shots") continue;
      Value shots = *entry.value;
      for (ValuePtr& shot : shots.items) shot = shot->is_map() ? resolve(*shot) : shot;
      entry.value = shared(std::move(shots));
    }
    const Value* includes = scene.find("include");
    if (includes == nullptr) return shared(std::move(own));
    ValuePtr base = shared(Value());
    for (const Value* name : includes->as_list()) {
      if (const ValuePtr included = include(*name)) base = overlay(*base, *included);
    }
    return overlay(*base, own);
  }

  ValuePtr include(const Value& name) {
    if (!name.is_scalar()) problems_.stop(name.where, "include takes file names; give one, or a list of them");
    const fs::path path = path_of(name);
    std::error_code error;
    if (std::ranges::count(chain_, fs::weakly_canonical(path, error)) > 0) {
      problems_.stop(name.where,
                     fmt::format("{} includes itself, which is a cycle; remove this include", quote(name.text)));
    }
    if (++includes_ > most_includes || chain_.size() > 32) {
      problems_.stop(name.where, fmt::format("over {} includes, or over 32 deep; use fewer", most_includes));
    }
    std::string text;
    try {
      files.insert(path);
      text = read_file(path, max_scene_bytes);
    } catch (const InputError& failure) {
      problems_.stop(name.where, failure.what());
    }
    if ((bytes_ += text.size()) > max_scene_bytes)
      problems_.stop(name.where, "the included files are over 32 MiB in all; include less");
    return load(text, path);
  }

  Problems& problems_;
  std::vector<fs::path> chain_;
  size_t includes_ = 0;
  size_t bytes_ = 0;
};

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

}  // namespace

Document parse_document(std::string_view text, const fs::path& path, Problems& problems, bool is_made_up) {
  Loader loader(problems);
  ValuePtr root = with_arrays(loader.load(text, path, is_made_up), loader.files, problems);
  return {std::move(root), std::move(loader.files)};
}

Document make_document(const ValuePtr& root, Problems& problems) {
  Loader loader(problems);
  ValuePtr resolved = with_arrays(loader.load(root), loader.files, problems);
  return {std::move(resolved), std::move(loader.files)};
}

ValuePtr overlay(const Value& base, const Value& top) { return merged(base, top, 2); }

ValuePtr with_setting(const ValuePtr& root, const std::string& setting, Problems& problems) {
  const size_t equals = setting.find('=');
  if (equals == 0 || equals == std::string::npos ||
      std::count(setting.begin(), setting.begin() + static_cast<long>(equals), '.') > max_nesting) {
    throw InputError(fmt::format("--set {}: expected PATH=VALUE, as in render.samples=64", quote(setting)));
  }
  const std::string path = setting.substr(0, equals);
  std::string text = setting.substr(equals + 1);
  if (text.starts_with('#')) text = "'" + text + "'";
  const auto source = std::make_shared<Source>(Source{"--set " + path, root->where.source->folder});
  return with_value(root, path, parse_yaml(text, source, problems), problems);
}

ValuePtr with_value(const ValuePtr& root, std::string_view path, const ValuePtr& value, Problems& problems) {
  if (path.empty() || std::ranges::count(path, '.') > max_nesting)
    throw InputError(quote(path) + " is no path; give keys and indices with dots between, as in objects.0.radius");
  std::set<fs::path> files;
  return with_arrays(replaced(*root, path, value), files, problems);
}

Fingerprint Value::fingerprint() const {
  return lazy_fingerprint.get([&] {
    const std::string_view folder =
        is_scalar() && where.source ? where.source->folder.native() : std::string_view();
    const Fingerprint written = Fingerprint::of(kind, quoted, text, folder, items, entries);
    return array ? Fingerprint::of(written, array->shape, array->numbers) : written;
  });
}

fs::path path_of(const Value& file) {
  const fs::path folder = file.where.source ? file.where.source->folder : fs::path();
  std::string slashed = file.text;
  std::ranges::replace(slashed, '\\', '/');  // As written on Windows.
  std::error_code error;
  return folder / (slashed == file.text || fs::exists(folder / file.text, error) ? file.text : slashed);
}

}  // namespace beltrace
