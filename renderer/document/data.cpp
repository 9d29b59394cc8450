#include "document/document.h"

#include <fmt/format.h>

#include <charconv>
#include <cmath>

#include "document/arrays.h"

namespace beltrace {
namespace {

/// An array with no more numbers than this is kept, and saved, as a plain list.
constexpr size_t few_numbers = 16;

/// A place's `line` is the number of its step, and the steps lead back from there to the top.
class DataReader {
 public:
  DataReader(const std::string& path, const std::filesystem::path& folder) {
    steps_->push_back({0, path});
    const auto describe = [steps = steps_](int number, int /*column*/) {
      std::string text;
      for (; number > 0; number = (*steps)[number].parent) text.insert(0, "." + (*steps)[number].name);
      const std::string& top = steps->front().name;
      return !top.empty() ? top + text : text.empty() ? "the scene" : text.substr(1);
    };
    source_ = std::make_shared<const Source>(Source{path, folder, describe});
  }

  ValuePtr read(const SceneData& data, int step = 0, int depth = 0) {
    Value value{.kind = Value::Kind::scalar, .on_one_line = false, .where = {source_, step}};
    if (depth > max_nesting) throw InputError(fmt::format("the scene nests over {} deep; flatten it", max_nesting));
    if (const auto* flag = std::get_if<bool>(&data.value)) {
      value.text = *flag ? "true" : "false";
    } else if (const auto* number = std::get_if<double>(&data.value)) {
      value.text = fmt::format("{}", *number);
    } else if (const auto* text = std::get_if<std::string>(&data.value)) {
      value.text = *text;
      value.quoted = true;
    } else if (const auto* list = std::get_if<SceneData::List>(&data.value)) {
      value.kind = Value::Kind::list;
      for (const SceneData& item : *list)
        value.items.push_back(read(item, add_step(step, std::to_string(value.items.size())), depth + 1));
    } else if (const auto* map = std::get_if<SceneData::Map>(&data.value)) {
      value.kind = Value::Kind::map;
      for (const auto& [key, item] : *map) {
        const int inner = add_step(step, key);
        const ValuePtr made = read(item, inner, depth + 1);
        const Location where{source_, inner};
        value.entries.push_back({key, fold(key), where, made});
      }
    } else if (const auto* array = std::get_if<std::shared_ptr<const NumberArray>>(&data.value);
               array != nullptr && *array) {
      if (is_short_row(**array)) return read(list_of(**array), step, depth);
      value = array_value(*array, value.where);
    } else {
      value.kind = Value::Kind::empty;
    }
    return shared(std::move(value));
  }

 private:
  struct Step {
    int parent;
    std::string name;
  };

  static bool is_short_row(const NumberArray& array) {
    return array.shape == std::vector{array.numbers.size()} && array.numbers.size() <= few_numbers;
  }
  static SceneData list_of(const NumberArray& array) {
    SceneData::List list(array.numbers.size());
    for (size_t i = 0; i < list.size(); ++i) list[i].value = array.numbers[i];
    return {std::move(list)};
  }

  int add_step(int parent, std::string name) {
    if (steps_->size() > max_values)
      throw InputError(fmt::format("the scene has over {} values; give a mesh's tables as arrays", max_values));
    steps_->push_back({parent, std::move(name)});
    return static_cast<int>(steps_->size()) - 1;
  }

  std::shared_ptr<std::vector<Step>> steps_ = std::make_shared<std::vector<Step>>();
  std::shared_ptr<const Source> source_;
};

SceneData scalar_data(const Value& value) {
  if (value.quoted) return {value.text};
  if (value.text == "true" || value.text == "false") return {value.text == "true"};
  double number = 0;
  const char* end = value.text.data() + value.text.size();
  const bool is_number =
      !value.text.empty() && std::from_chars(value.text.data(), end, number).ptr == end && std::isfinite(number);
  return is_number ? SceneData{number} : SceneData{value.text};
}

}  // namespace

ValuePtr value_of(const SceneData& data, const std::string& path, const std::filesystem::path& folder) {
  return DataReader(path, folder).read(data);
}

SceneData data_of(const Value& value) {
  if (value.array) return {value.array};
  if (value.is_scalar()) return scalar_data(value);
  SceneData::List list;
  SceneData::Map map;
  for (const ValuePtr& item : value.items) list.push_back(data_of(*item));
  for (const Value::Entry& entry : value.entries) {
    const auto& [key, folded, where, inner] = entry;
    const bool is_text = inner->is_scalar() && (folded == "text" || folded == "math" || folded == "name" ||
                                                folded == "title" || folded == "use");
    map.emplace_back(key, entry.names_a_file() ? SceneData{std::filesystem::absolute(path_of(*inner)).string()}
                          : is_text            ? SceneData{inner->text}
                                               : data_of(*inner));
  }
  return value.is_list() ? SceneData{std::move(list)} : value.is_map() ? SceneData{std::move(map)} : SceneData();
}

}  // namespace beltrace
