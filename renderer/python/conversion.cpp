#include "python/conversion.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "document/value.h"

namespace beltrace {
namespace {

class Converter {
 public:
  Converter(const std::string& path, const py::function& plain) : plain_(plain) {
    if (!path.empty()) path_.push_back(path);
  }

  SceneData convert(py::handle object, bool is_plain = false) {
    if (++count_ > max_values)
      refuse(fmt::format("the scene has over {} values; give a mesh's tables as arrays", max_values));
    if (object.is_none()) return {};
    if (py::isinstance<py::bool_>(object)) return {object.cast<bool>()};
    if (py::isinstance<py::float_>(object) || py::isinstance<py::int_>(object)) return {number(object)};
    if (py::isinstance<py::str>(object)) return {text(object)};
    if (py::isinstance<py::dict>(object)) return map(py::reinterpret_borrow<py::dict>(object));
    if (py::isinstance<py::list>(object) || py::isinstance<py::tuple>(object)) return list(object);
    if (is_plain) return array(py::reinterpret_borrow<py::buffer>(object));
    py::object made;
    try {
      made = plain_(object);
    } catch (const py::error_already_set& error) {
      if (!error.matches(PyExc_TypeError)) throw;
      refuse(py::str(error.value()));
    }
    return convert(made, true);
  }

 private:
  [[noreturn]] void refuse(const std::string& message) const {
    const auto shown = std::span(path_).first(std::min<size_t>(path_.size(), 12));
    throw InputError(
        fmt::format("{}: {}", path_.empty() ? "the scene" : fmt::format("{}", fmt::join(shown, ".")), message));
  }

  double number(py::handle object) const {
    const double x = PyFloat_AsDouble(object.ptr());
    if (PyErr_Occurred() == nullptr) return x;
    PyErr_Clear();
    refuse("this number is too great; give a smaller one");
  }

  /// A file's name may hold bytes that are not UTF-8.
  static std::string text(py::handle object) {
    return py::bytes(object.attr("encode")("utf-8", "surrogateescape"));
  }

  SceneData within(std::string step, py::handle object) {
    path_.push_back(std::move(step));
    if (path_.size() > max_nesting)
      refuse(fmt::format("this nests over {} deep; look for a list or a dict that holds itself", max_nesting));
    if (count_ % 4096 == 0 && PyErr_CheckSignals() != 0) throw py::error_already_set();
    SceneData data = convert(object);
    path_.pop_back();
    return data;
  }

  SceneData map(const py::dict& dict) {
    SceneData::Map entries;
    for (const auto& [key, value] : dict) {
      if (!py::isinstance<py::str>(key))
        refuse(fmt::format("the key {} is not text; give a name", std::string(py::repr(key))));
      entries.emplace_back(text(key), within(text(key), value));
    }
    return {std::move(entries)};
  }

  SceneData list(py::handle items) {
    SceneData::List all;
    for (const py::handle item : items) all.push_back(within(std::to_string(all.size()), item));
    return {std::move(all)};
  }

  static SceneData array(const py::buffer& buffer) {
    const Items<const double> items(buffer);
    return {std::make_shared<const NumberArray>(
        NumberArray{{items.shape().begin(), items.shape().end()}, {items.span().begin(), items.span().end()}})};
  }

  const py::function& plain_;
  std::vector<std::string> path_;
  size_t count_ = 0;
};

}  // namespace

SceneData data_from(py::handle object, const std::string& path, const py::function& plain) {
  return Converter(path, plain).convert(object);
}

py::object object_from(const SceneData& data) {
  if (const auto* flag = std::get_if<bool>(&data.value)) return py::bool_(*flag);
  if (const auto* x = std::get_if<double>(&data.value))
    return *x == std::floor(*x) && std::abs(*x) < 1e15 ? py::object(py::int_(static_cast<int64_t>(*x)))
                                                       : py::float_(*x);
  if (const auto* text = std::get_if<std::string>(&data.value))
    return py::bytes(*text).attr("decode")("utf-8", "surrogateescape");
  if (const auto* array = std::get_if<std::shared_ptr<const NumberArray>>(&data.value))
    return py::module_::import("numpy").attr("asarray")(py::cast(**array, py::return_value_policy::copy));
  if (const auto* list = std::get_if<SceneData::List>(&data.value)) {
    py::list items;
    for (const SceneData& item : *list) items.append(object_from(item));
    return {std::move(items)};
  }
  const auto* map = std::get_if<SceneData::Map>(&data.value);
  if (map == nullptr) return py::none();
  py::dict entries;
  for (const auto& [key, value] : *map) entries[object_from({key})] = object_from(value);
  return {std::move(entries)};
}

}  // namespace beltrace
