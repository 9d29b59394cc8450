#include "document/writing.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <utility>

#include "document/arrays.h"
#include "document/document.h"
#include "system/files.h"
#include "system/fingerprint.h"

namespace beltrace {
namespace {

using Json = nlohmann::json;

Json tree_of(const Value& value, const Rename& rename, const StoreArray& store) {
  if (value.is_scalar()) return value.text;
  if (value.array && store) return {{"array", store(*value.array)}};
  if (value.is_packed()) return tree_of(opened(value), rename, store);
  Json tree = value.is_list() ? Json::array() : value.is_map() ? Json::object() : Json();
  for (const ValuePtr& item : value.items) tree.push_back(tree_of(*item, rename, store));
  for (const Value::Entry& entry : value.entries)
    tree.emplace(entry.key,
                 entry.names_a_file() ? Json(rename(path_of(*entry.value))) : tree_of(*entry.value, rename, store));
  return tree;
}

std::string dump(const Json& tree, int indent) {
  return tree.dump(indent, ' ', false, Json::error_handler_t::replace);
}

/// What is short goes on one line.
class YamlWriter {
 public:
  YamlWriter(const Rename& rename, const StoreArray& store) : rename_(rename), store_(store) {}

  /// `start` goes before its first line, and is as wide as the others' indent.
  std::string block(const Value& value, std::string start) const {
    const std::string indent(start.size(), ' ');
    std::string text;
    for (const ValuePtr& item : value.items) {
      const std::string dash = std::exchange(start, indent) + "- ";
      text += is_short(*item) ? dash + line(*item) + "\n" : block(*item, dash);
    }
    for (const Value::Entry& entry : value.entries) {
      text += std::exchange(start, indent) + word(entry.key) + ":";
      text += is_short(*entry.value) ? " " + line(entry) + "\n" : "\n" + block(*entry.value, indent + "  ");
    }
    return text;
  }

 private:
  static size_t count_up_to(const Value& value, size_t most) {
    size_t count = 1;
    for (size_t i = 0; i < value.items.size() && count < most && !value.array; ++i)
      count += count_up_to(*value.items[i], most - count);
    for (size_t i = 0; i < value.entries.size() && count < most; ++i)
      count += count_up_to(*value.entries[i].value, most - count);
    return count;
  }
  static bool is_short(const Value& value) { return count_up_to(value, 13) < 13; }

  static std::string word(const std::string& text) {
    constexpr std::string_view plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.+-";
    const bool is_plain = text.find_first_not_of(plain) == std::string::npos && text.find_first_not_of(".+-") < 3;
    return is_plain && fold(text) != "null" ? text : dump(text, -1);
  }

  std::string line(const Value::Entry& entry) const {
    return entry.names_a_file() ? word(rename_(path_of(*entry.value))) : line(*entry.value);
  }
  std::string line(const Value& value) const {
    if (value.is_scalar()) return word(value.text);
    if (value.array) return "{array: " + word(store_(*value.array)) + "}";
    std::string text;
    for (const ValuePtr& item : value.items) text += (text.empty() ? "" : ", ") + line(*item);
    for (const Value::Entry& entry : value.entries)
      text += (text.empty() ? "" : ", ") + word(entry.key) + ": " + line(entry);
    return value.is_list() ? "[" + text + "]" : value.is_map() ? "{" + text + "}" : "null";
  }

  const Rename& rename_;
  const StoreArray& store_;
};

}  // namespace

std::string json_text(const Value& root, const Rename& rename, const StoreArray& store) {
  return dump(tree_of(root, rename, store), 0) + "\n";
}

std::string yaml_text(const Value& root, const Rename& rename, const StoreArray& store) {
  return YamlWriter(rename, store).block(root, "");
}

std::string yaml_string(std::string_view text) {
  std::string quoted = "\"";
  for (const unsigned char c : text)
    quoted += c == '"' || c == '\\' || c < ' ' ? fmt::format("\\x{:02x}", c) : std::string(1, c);
  return quoted + '"';
}

StoreArray arrays_into(const fs::path& base, const fs::path& folder) {
  return [=](const NumberArray& array) {
    const std::string bytes = npy_bytes(array);
    const fs::path name = folder / (digest(bytes).substr(0, 16) + ".npy");
    write_file(base / name, bytes);
    return name.string();
  };
}

// A space follows each colon and comma, a mapping has a line an entry, and every escape is of the form \u0000.
std::string text_to_hash(const Value& root, const Rename& rename) {
  constexpr std::string_view escapes = "\"\\bfnrt";
  constexpr std::string_view meanings = "\"\\\b\f\n\r\t";
  const std::string compact =
      dump(tree_of(root, rename, [](const NumberArray& array) { return digest(npy_bytes(array)); }), -1);
  std::string text;
  std::string open;  // The brackets.
  bool in_string = false;
  for (size_t i = 0; i < compact.size(); ++i) {
    const char c = compact[i];
    if (c == '\\' && compact[i + 1] != 'u') {
      text += fmt::format("\\u{:04x}", static_cast<int>(meanings[escapes.find(compact[++i])]));
      continue;
    }
    text += c;
    if (c == '"') in_string = !in_string;
    if (in_string) continue;
    if (c == '[' || c == '{') open += c;
    if (c == ']' || c == '}') open.pop_back();
    if (c == ':' || c == ',') text += c == ',' && open.back() == '{' ? "\n " : " ";
  }
  return text + "\n";
}

}  // namespace beltrace
