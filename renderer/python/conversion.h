// Between Python's objects and the library's. Arrays go by the buffer protocol, which needs no headers of NumPy's
// and so works with every version of it.
#pragma once

#include <pybind11/pybind11.h>

#include <span>

#include "beltrace/data.h"
#include "beltrace/error.h"

namespace beltrace {

namespace py = pybind11;

/// `plain` turns any other object into a built-in one or a contiguous array of doubles, or raises TypeError with
/// the cause and the mend. Throws InputError with the path of the key, which starts with `path`.
SceneData data_from(py::handle object, const std::string& path, const py::function& plain);

/// Whole numbers become ints, and arrays NumPy's.
py::object object_from(const SceneData& data);

/// A contiguous buffer's bytes as items, for as long as this lives. Make and drop it with the GIL held.
template <class Item>
class Items {
 public:
  explicit Items(const py::buffer& buffer) : info_(buffer.request(!std::is_const_v<Item>)) {
    if (PyBuffer_IsContiguous(info_.view(), 'C') == 0 || bytes() % sizeof(Item) != 0)
      throw Error("an array is not laid out as the package lays them out");
  }

  std::span<Item> span() const { return {static_cast<Item*>(info_.ptr), bytes() / sizeof(Item)}; }
  const std::vector<py::ssize_t>& shape() const { return info_.shape; }

 private:
  size_t bytes() const { return static_cast<size_t>(info_.size * info_.itemsize); }

  py::buffer_info info_;
};

}  // namespace beltrace
