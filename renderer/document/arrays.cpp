#include "document/arrays.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>

#include "document/document.h"
#include "system/files.h"

namespace beltrace {
namespace {

/// It and all its lists, at every depth.
double values_in(const NumberArray& array) {
  double count = 1;
  double at_depth = 1;
  for (const size_t side : array.shape) count += at_depth *= static_cast<double>(side);
  return count;
}

/// What a value is within.
enum class Holder : uint8_t { scene, fields, field, table, other };

Holder holder_of(const Value::Entry& entry, const std::string& type, Holder outer) {
  const std::string& key = entry.folded;
  if (outer == Holder::scene) return key == "shots" ? outer : key == "fields" ? Holder::fields : Holder::other;
  if (outer == Holder::fields) return Holder::field;
  if (type != "mesh" && type != "points") return outer == Holder::table ? outer : Holder::other;
  const bool is_table = type == "mesh" ? key == "vertices" || key == "faces" || key == "colors" : key == "points";
  return is_table ? Holder::table : Holder::other;
}

class Opener {
 public:
  Opener(std::set<fs::path>& files, Problems& problems) : files_(files), problems_(problems) {}

  /// Gives back the same pointer if there is nothing to do, and does an alias's work once.
  ValuePtr open(const ValuePtr& value, Holder holder) {
    if (value->is_scalar() || (value->array && !value->is_packed())) return value;
    if (value.use_count() == 1) return open_afresh(value, holder);
    const std::pair key{value, holder};
    const auto found = done_.find(key);
    return found != done_.end() ? found->second : done_.emplace(key, open_afresh(value, holder)).first->second;
  }

 private:
  ValuePtr open_afresh(const ValuePtr& value, Holder holder) {
    if (value->array) return open_array(*value, holder == Holder::table);
    const Value* name = value->entries.size() == 1 ? value->find("array") : nullptr;
    if (name != nullptr && extension_of(name->text) == "npy")
      return open_array(load(*name), holder == Holder::table);

    std::optional<Value> changed;
    const auto edited = [&]() -> Value& { return changed ? *changed : changed.emplace(*value); };
    for (size_t i = 0; i < value->items.size(); ++i) {
      if (ValuePtr item = open(value->items[i], holder); item != value->items[i])
        edited().items[i] = std::move(item);
    }
    const std::string type = value->type();
    for (size_t i = 0; i < value->entries.size(); ++i) {
      const Value::Entry& entry = value->entries[i];
      if (holder == Holder::field && entry.folded == "values" && entry.value->items.empty()) continue;
      if (ValuePtr made = open(entry.value, holder_of(entry, type, holder)); made != entry.value)
        edited().entries[i].value = std::move(made);
    }
    return changed ? shared(std::move(*changed)) : value;
  }

  Value load(const Value& name) {
    try {
      const fs::path path = *files_.insert(path_of(name)).first;
      return array_value(std::make_shared<const NumberArray>(parse_npy(read_file(path))), name.where);
    } catch (const InputError& error) {
      problems_.stop(name.where, fmt::format("{}: {}", quote(name.text), error.what()));
    }
  }

  ValuePtr open_array(const Value& packed, bool in_table) {
    if (!packed.array) return shared(packed);
    const std::vector<size_t>& shape = packed.array->shape;
    const bool holds_tables =
        in_table && (shape.size() == 2 || shape.size() == 3) && !packed.array->numbers.empty();
    if (holds_tables && shape.size() == 2) return shared(packed);
    if ((count_ += holds_tables ? static_cast<double>(shape[0]) : values_in(*packed.array)) > max_values) {
      problems_.stop(
          packed.where,
          fmt::format("the scene's arrays, other than meshes' and curves', have over {} values; thin them out",
                      max_values));
    }
    return shared(holds_tables ? opened(packed) : all_open(packed));
  }

  static Value all_open(const Value& packed) {
    Value list = opened(packed);
    for (ValuePtr& item : list.items) {
      if (!item->array) continue;
      Value inner = all_open(*item);
      inner.array.reset();
      item = shared(std::move(inner));
    }
    return list;
  }

  std::set<fs::path>& files_;
  Problems& problems_;
  std::map<std::pair<ValuePtr, Holder>, ValuePtr> done_;
  double count_ = 0;
};

}  // namespace

Value array_value(std::shared_ptr<const NumberArray> array, const Location& where) {
  double count = 1;
  for (const size_t side : array->shape) count *= static_cast<double>(side);
  if (count != static_cast<double>(array->numbers.size()) || values_in(*array) > 2e9 ||
      (count == 0 && values_in(*array) > max_values))
    throw InputError(where.text() + ": this array's shape does not fit its numbers, or is too great; correct it");
  if (array->shape.empty())
    return {.kind = Value::Kind::scalar, .where = where, .text = fmt::format("{}", array->numbers[0])};
  const auto describe = [where, shape = array->shape](int number, int depth) {
    std::string indices;
    for (size_t axis = std::min<size_t>(depth, shape.size()), rest = number; axis-- > 0; rest /= shape[axis])
      indices.insert(0, fmt::format(".{}", rest % shape[axis]));
    const bool is_path = where.source && where.source->describe;
    return where.text() + (is_path || indices.empty() ? indices : ": item " + indices.substr(1));
  };
  Source source = where.source ? *where.source : Source();
  source.describe = describe;
  Value value{.kind = Value::Kind::list,
              .where = {std::make_shared<const Source>(std::move(source)), 0, 0},
              .array = std::move(array)};
  return count == 0 ? opened(value) : value;
}

Value opened(const Value& packed) {
  const auto& [shape, numbers] = *packed.array;
  Value list = packed;
  list.items.clear();
  for (size_t i = 0; i < shape[0]; ++i) {
    Value item{.kind = shape.size() == 1 ? Value::Kind::scalar : Value::Kind::list,
               .on_one_line = false,
               .where = item_place(packed, i)};
    const auto width = static_cast<long>(numbers.size() / shape[0]);
    const auto first = numbers.begin() + static_cast<long>(i) * width;
    if (shape.size() == 1) {
      item.text = fmt::format("{}", *first);
    } else {
      item.array = std::make_shared<const NumberArray>(
          NumberArray{{shape.begin() + 1, shape.end()}, {first, first + width}});
    }
    list.items.push_back(shared(std::move(item)));
  }
  return list;
}

ValuePtr with_arrays(const ValuePtr& root, std::set<fs::path>& files, Problems& problems) {
  return Opener(files, problems).open(root, Holder::scene);
}

// Within an array, a place's `column` is how many indices lead to it, and its `line` counts such places.
Location item_place(const Value& list, size_t index) {
  return {list.where.source, static_cast<int>(list.where.line * list.array->shape[0] + index),
          list.where.column + 1};
}

Location item_place(const Value& list, size_t row, size_t column) {
  const Location whole = item_place(list, row);
  return {whole.source, static_cast<int>(whole.line * list.array->shape[1] + column), whole.column + 1};
}

}  // namespace beltrace
