// PLY as tables of numbers, whatever they mean.
#pragma once

#include "mesh/formats/readers.h"

namespace beltrace {

struct PlyFile {
  enum class Type : uint8_t { int8, uint8, int16, uint16, int32, uint32, int64, uint64, float32, float64 };

  struct Property {
    std::string name;
    Type type = Type::float32;
    std::optional<Type> length_type{};  ///< If it is a list.
    std::vector<double> values{};       ///< Of all the rows.
    std::vector<size_t> ends{};         ///< Of each row's list.

    std::span<const double> list(size_t row) const {
      const size_t start = row > 0 ? ends[row - 1] : 0;
      return std::span(values).subspan(start, ends[row] - start);
    }
  };

  struct Element {
    std::string name;
    size_t rows = 0;
    std::vector<Property> properties{};

    /// The first that has one of these names, and is a list or not as asked. Null if there is none.
    const Property* find(std::initializer_list<std::string_view> names, bool list = false) const;
  };

  PlyFile(std::string_view bytes, Reading& reading);

  std::vector<Element> elements;
  std::vector<std::string> textures;  ///< From MeshLab's `comment TextureFile`.
};

}  // namespace beltrace
