#include "document/document.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "beltrace/error.h"
#include "document/arrays.h"
#include "system/files.h"

namespace beltrace {
namespace {

constexpr size_t most_includes = 1000;

/// Without what the camera that is laid over it would clash with.
Value giving_way(const Value& camera, const Value& top) {
  const Value* projection = top.find("projection");
  return camera.filtered([&](const std::string& key) {
    if (key == "height") return projection == nullptr || fold(projection->text) == "orthographic";
    return (key != "from" || top.find("position") == nullptr) && (key != "position" || top.find("from") == nullptr);
  });
}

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
    if (levels > 1 && before->is_map() && merges_by_key(entry)) {
      old.value =
          merged(entry.folded == "camera" ? giving_way(*before, *entry.value) : *before, *entry.value, levels - 1);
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

bool merges_by_key(const Value::Entry& section) {
  return section.value->is_map() && section.folded != "lights" && section.folded != "objects";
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
