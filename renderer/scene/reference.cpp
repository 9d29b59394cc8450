#include "scene/reference.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "scene/shot.h"
#include "scene/types/curve_paths.h"
#include "scene/types/fields.h"
#include "scene/types/materials.h"
#include "scene/types/nodes.h"
#include "scene/types/rotations.h"
#include "scene/types/sections.h"
#include "scene/types/view4.h"

namespace beltrace {

std::vector<const Family*> families() {
  return {&scene_family(),  &image_family(),       &outline_family(),    &render_family(),  &animation_family(),
          &camera_family(), &light_family(),       &material_family(),   &texture_family(), &node_family(),
          &field_family(),  &deformation_family(), &curve_path_family(), &pin_family(),     &ring_family(),
          &view4_family(),  &turn4_family(),       &rotation_family(),   &keyed_family(),   &columns_family(),
          &label_family(),  &tex_family(),         &tex_input_family(),  &audio_family(),   &subtitle_family(),
          &shot_family()};
}

namespace {

using Json = nlohmann::json;

/// The kinds of value that have no table of keys.
constexpr std::string_view plain_kinds = R"({
  "any": {},
  "array": {"type": "object", "properties": {"array": {"type": "string"}}, "required": ["array"]},
  "number": {"anyOf": [{"type": ["number", "string"]}, {"$ref": "#/definitions/keyed"}]},
  "integer": {"$ref": "#/definitions/number"},
  "length": {"$ref": "#/definitions/number"},
  "formula": {"type": ["number", "string"]},
  "text": {"type": ["string", "number", "boolean"]},
  "file": {"type": "string"},
  "flag": {"enum": [true, false, "yes", "no", "on", "off"]},
  "pair": {"anyOf": [{"type": "array", "items": {"$ref": "#/definitions/number"}, "minItems": 2, "maxItems": 2},
                     {"$ref": "#/definitions/keyed"}]},
  "vector": {"anyOf": [{"type": "array", "items": {"$ref": "#/definitions/number"}, "minItems": 3, "maxItems": 3},
                       {"$ref": "#/definitions/keyed"}]},
  "point": {"anyOf": [{"type": "array", "items": {"$ref": "#/definitions/number"}, "minItems": 3, "maxItems": 4},
                      {"$ref": "#/definitions/keyed"}]},
  "counts": {"anyOf": [{"$ref": "#/definitions/number"}, {"$ref": "#/definitions/pair"}]},
  "direction": {"anyOf": [{"enum": ["x", "y", "z", "-x", "-y", "-z"]}, {"$ref": "#/definitions/vector"}]},
  "scale": {"anyOf": [{"$ref": "#/definitions/number"}, {"$ref": "#/definitions/vector"}]},
  "color": {"anyOf": [{"type": "string"}, {"$ref": "#/definitions/vector"}]},
  "paint": {"anyOf": [{"$ref": "#/definitions/color"}, {"$ref": "#/definitions/texture"}]}
})";

Json reference_to(std::string_view name) { return {{"$ref", "#/definitions/" + std::string(name)}}; }
Json either(const Json& a, const Json& b) { return {{"anyOf", Json::array({a, b})}}; }
Json one_or_list(const Json& item) {
  return {{"anyOf", Json::array({{{"type", "array"}, {"items", item}}, item, reference_to("array")})}};
}

Json schema_of(const Key& key) {
  const std::string_view element = key.type.substr(0, key.type.find_first_of("[{"));
  Json schema = reference_to(element);
  if (element.find('|') != std::string_view::npos) {
    schema = {{"enum", key.choices()}};
    for (const std::string& choice : key.choices()) {
      if (Json::accept(choice)) schema["enum"].push_back(Json::parse(choice));
    }
  }
  if (key.type.ends_with("[]")) schema = one_or_list(schema);
  if (key.type.ends_with("{}")) schema = {{"type", "object"}, {"additionalProperties", schema}};
  if (schema.contains("$ref")) schema = {{"allOf", Json::array({schema})}};  // Beside a $ref, all else is ignored.
  if (key.range != Range{}) schema.update({{"minimum", key.range.low}, {"maximum", key.range.high}});
  schema["description"] =
      std::string(key.help) + (key.default_value ? fmt::format(" Default: {}.", key.fallback) : "");
  return schema;
}

Json schema_of(const KeyTable& table) {
  Json schema{{"type", "object"}, {"description", table.help}, {"properties", Json::object()}};
  for (const Key& key : table.keys) {
    schema["properties"][std::string(key.name)] = schema_of(key);
    if (key.fallback == required) schema["required"].push_back(key.name);
  }
  return schema;
}

Json schema_of(const Family& family) {
  Json schema = schema_of(family.shared);
  if (family.members.empty()) schema["additionalProperties"] = false;
  for (const KeyTable* member : family.members) {
    Json own = schema_of(*member);
    own["additionalProperties"] = false;
    own["properties"]["type"] = true;
    for (const Key& key : family.shared.keys) own["properties"][std::string(key.name)] = true;
    schema["properties"]["type"]["enum"].push_back(member->name);
    schema["required"] = Json::array({"type"});
    schema["allOf"].push_back({{"if", {{"properties", {{"type", {{"const", member->name}}}}}}}, {"then", own}});
  }
  return schema;
}

std::string cell(std::string_view text) {
  std::string escaped;
  for (const char c : text) escaped += c == '|' ? std::string("\\|") : std::string(1, c);
  return escaped;
}

std::string table_of(const KeyTable& table) {
  std::string text = cell(table.help) + "\n\n";
  if (table.keys.empty()) return text;
  text += "| key | value | default | meaning |\n|---|---|---|---|\n";
  for (const Key& key : table.keys) {
    std::string kind;
    for (const std::string& choice : key.choices())
      kind += (kind.empty() ? "" : ", ") + choice.substr(0, choice.find('{'));
    if (key.type.ends_with("[]")) kind = "list of " + kind;
    if (key.type.ends_with("{}")) kind += " by name";
    if (key.range == positive) {
      kind += " > 0";
    } else if (key.range != Range{}) {
      kind += key.range.high >= 1e9 ? fmt::format(" ≥ {}", key.range.low)
                                    : fmt::format(", {} to {}", key.range.low, key.range.high);
    }
    const std::string fallback = key.fallback == required ? "required"
                                 : key.default_value      ? fmt::format("`{}`", key.fallback)
                                                          : "";
    text += fmt::format("| `{}` | {} | {} | {} |\n", key.name, kind, fallback, cell(key.help));
  }
  return text + "\n";
}

}  // namespace

std::string scene_schema() {
  Json definitions = Json::parse(plain_kinds);
  for (const Family* family : families()) definitions[std::string(family->shared.name)] = schema_of(*family);
  definitions["material"] = either(definitions["material"], reference_to("color"));
  definitions["field"] = either(definitions["field"], reference_to("formula"));
  definitions["rotation"] =
      either(definitions["rotation"], {{"type", "array"}, {"items", reference_to("rotation")}});
  definitions["lights"] = one_or_list(either(reference_to("light"), {{"enum", light_presets()}}));
  Json schema = definitions["scene"];
  definitions.erase("scene");
  schema.update({{"$schema", "http://json-schema.org/draft-07/schema#"},
                 {"title", "beltrace scene"},
                 {"definitions", definitions}});
  return schema.dump(1) + "\n";
}

std::string scene_reference() {
  std::string text =
      "# Scene keys\n\nEvery key of a scene, as `beltrace schema --markdown` prints it from the loader's tables. "
      "[Scenes](scenes.md) explains the kinds of value.\n\n";
  for (const Family* family : families()) text += fmt::format("[{0}](#{0}) ", family->shared.name);
  text.back() = '\n';
  text += '\n';
  for (const Family* family : families()) {
    text += fmt::format("## {}\n\n{}", family->shared.name, table_of(family->shared));
    for (const KeyTable* member : family->members)
      text += fmt::format("### {}: {}\n\n{}", family->shared.name, member->name, table_of(*member));
  }
  text.pop_back();
  return text;
}

}  // namespace beltrace
