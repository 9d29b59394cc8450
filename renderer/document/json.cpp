#include "document/json.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "document/document.h"

namespace beltrace {
namespace {

using Json = nlohmann::json;

Json tree_of(const Value& value, const Rename& rename) {
  if (value.is_scalar()) return value.text;
  Json tree = value.is_list() ? Json::array() : value.is_map() ? Json::object() : Json();
  for (const ValuePtr& item : value.items) tree.push_back(tree_of(*item, rename));
  for (const Value::Entry& entry : value.entries) {
    const bool is_file = entry.folded == "file" && entry.value->is_scalar();
    tree.emplace(entry.key, is_file ? Json(rename(path_of(*entry.value))) : tree_of(*entry.value, rename));
  }
  return tree;
}

std::string dump(const Json& tree, int indent) {
  return tree.dump(indent, ' ', false, Json::error_handler_t::replace);
}

}  // namespace

std::string json_text(const Value& root, const Rename& rename) { return dump(tree_of(root, rename), 0) + "\n"; }

// A space follows each colon and comma, a mapping has a line an entry, and every escape is of the form \u0000.
std::string text_to_hash(const Value& root, const Rename& rename) {
  constexpr std::string_view escapes = "\"\\bfnrt";
  constexpr std::string_view meanings = "\"\\\b\f\n\r\t";
  const std::string compact = dump(tree_of(root, rename), -1);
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
