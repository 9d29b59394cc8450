// A glTF 2 file's document and data. Nothing in it is trusted: each index and range is checked as it is used.
#pragma once

#include <fmt/format.h>
#include <tiny_gltf.h>

#include "mesh/formats/readers.h"

namespace beltrace {

class GltfFile {
 public:
  /// The numbers of an accessor, with normalised ones scaled.
  struct Table {
    size_t width = 0;
    std::vector<double> values{};

    size_t rows() const { return width > 0 ? values.size() / width : 0; }
    double at(size_t row, size_t column) const { return values[row * width + column]; }
    Vec triple(size_t row) const { return {at(row, 0), at(row, 1), at(row, 2)}; }
  };

  /// As text or as GLB.
  GltfFile(std::string_view bytes, Reading& reading);

  /// It must have at least this many columns.
  Table table(int index, size_t least_width);
  /// Empty, with a warning, if its file is missing.
  std::optional<Blob> image(int index);

  tinygltf::Model model;  ///< Without buffers and images.

 private:
  /// A buffer or an image, which is read when it is first needed.
  struct Resource {
    std::string uri;
    int view = -1;
    std::shared_ptr<const std::string> bytes{};
  };

  struct Layout {
    size_t rows, width;
    int type;
    bool normalized = false;
  };

  std::string_view buffer(int index);
  std::string_view view(int index);
  Table rows_in(int view_index, size_t offset, const Layout& layout);

  Reading& reading_;
  std::string_view binary_chunk_;
  std::vector<Resource> buffers_, images_;
};

/// `list` is its name in the file.
template <class List>
auto& item(List& items, int index, std::string_view list) {
  if (index >= 0 && static_cast<size_t>(index) < items.size()) return items[index];
  throw InputError(fmt::format("it names {}[{}], and has {}", list, index, items.size()));
}

/// A material, and which set of texture coordinates its maps mean by the second.
struct GltfLook {
  Look look;
  int second_set = 0;
  bool uses_alpha = false;
};

GltfLook read_gltf_look(GltfFile& file, const tinygltf::Material& material, Reading& reading);

}  // namespace beltrace
