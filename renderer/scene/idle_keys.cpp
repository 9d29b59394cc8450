#include "scene/idle_keys.h"

#include <fmt/format.h>

#include <algorithm>

#include "document/document.h"

namespace beltrace {
namespace {

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::count(words, word) > 0;
}

bool mentions(const Value& value, const std::string& name) {
  return fold(value.text).find(name) != std::string::npos ||
         std::ranges::any_of(value.items, [&](const ValuePtr& item) { return mentions(*item, name); }) ||
         std::ranges::any_of(value.entries,
                             [&](const Value::Entry& entry) { return mentions(*entry.value, name); });
}

/// Null if there is none. With no key, it is the whole section.
const Value* value_in(const Value& scene, const std::string& section, const std::string& key) {
  const Value* whole = scene.find(section);
  return whole == nullptr || key.empty() ? whole : whole->find(key);
}

void warn_of_overridden(const Value& root, const Value& shots, Problems& problems) {
  const auto look_at = [&](const Value& value, const std::string& section, const std::string& key) {
    const auto overrides = [&](const ValuePtr& shot) {
      const Value* own = value_in(*shot, section, key);
      if (section == "animation" && key == "frames" && shot->find("seconds") != nullptr) return true;
      return own != nullptr && own->fingerprint() != value.fingerprint();
    };
    // What the film itself includes is only meant as a default.
    const bool is_meant = value.where.source == root.where.source || is_set(value);
    if (!is_meant || is_of_the_film(section, key) || !std::ranges::all_of(shots.items, overrides)) return;
    const std::string path = key.empty() ? section : section + "." + key;
    problems.warn(
        value.where,
        fmt::format(
            "every shot overrides {0}, so this has no effect; remove it, or give it in the shots, as shots.0.{0}",
            path));
  };
  for (const Value::Entry& section : root.entries) {
    if (is_among(section.folded, {"version", "shots", "objects", "labels", "audio", "subtitles"})) continue;
    if (!merges_by_key(section)) look_at(*section.value, section.folded, "");
    for (const Value::Entry& entry : section.value->entries) {
      if (merges_by_key(section)) look_at(*entry.value, section.folded, entry.folded);
    }
  }
}

void warn_of_formats(const Value& root, const Value& shot, Problems& problems) {
  for (const Value::Entry& section : shot.entries) {
    for (const auto& [key, folded, where, value] : section.value->entries) {
      const Value* films = value_in(root, section.folded, folded);
      const bool is_meant = value->where.source == shot.where.source || is_set(*value);
      if (is_meant && is_of_the_film(section.folded, folded) &&
          (films == nullptr || films->fingerprint() != value->fingerprint()))
        problems.warn(value->where,
                      fmt::format("a film has one {}.{}, so a shot's has no effect; move it out of `shots`",
                                  section.key, key));
    }
  }
}

void warn_of_unused(const Value& root, const Value* parameters, Problems& problems) {
  if (parameters == nullptr) return;
  for (const auto& [key, folded, where, value] : parameters->entries) {
    if (is_set(*value) && !value->where.source->describe && !mentions(root, folded))
      problems.warn(
          value->where,
          fmt::format("nothing uses the parameter {}, so this has no effect; check its name", quote(key)));
  }
}

}  // namespace

bool is_of_the_film(std::string_view section, std::string_view key) {
  return section == "image" ? is_among(key, {"size", "width", "height", "dpi", "bits", "passes"})
                            : section == "animation" && key == "fps";
}

void warn_of_idle_keys(const Value& root, Problems& problems) {
  warn_of_unused(root, root.find("parameters"), problems);
  const Value* shots = root.find("shots");
  if (shots == nullptr || shots->items.empty()) return;
  warn_of_overridden(root, *shots, problems);
  for (const ValuePtr& shot : shots->items) {
    warn_of_formats(root, *shot, problems);
    warn_of_unused(root, shot->find("parameters"), problems);
  }
}

}  // namespace beltrace
