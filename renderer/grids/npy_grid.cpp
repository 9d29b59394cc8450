// NumPy's arrays: of three axes, or of four, where the first counts the fields.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "document/arrays.h"
#include "grids/readers.h"

namespace beltrace {
namespace {

GridFile grid_of(const std::vector<size_t>& shape, bool by_columns, const GridRequest& request,
                 const std::function<Numbers(double)>& numbers) {
  if (shape.size() != 3 && shape.size() != 4) {
    throw GridMismatch(
        fmt::format("its shape is ({}); give an array of three axes, or of four with the fields first",
                    fmt::join(shape, ", ")));
  }
  Vec count = Vec3<size_t>{shape.end()[-3], shape.end()[-2], shape.back()}.as<double>();
  if (!by_columns) std::swap(count.x, count.z);
  const SampleLayout layout =
      request.layout(count, shape.size() == 4 ? static_cast<double>(shape[0]) : 1, by_columns ? 0 : 3);
  return {read_samples(numbers(layout.numbers()), layout, request.scale), GridFile::Kind::array,
          by_columns ? Transform() : Transform::frame({z_axis, y_axis, x_axis}), !by_columns};
}

}  // namespace

GridFile read_npy_grid(ByteSource& in, const GridRequest& request) {
  const NpyHeader header(in.peek(NpyHeader::longest));
  in.advance(header.length);
  const auto type =
      NumberType::named(header.type.substr(std::min<size_t>(header.type.size(), 1)), header.type.starts_with('>'));
  if (!type)
    throw GridMismatch(
        fmt::format("its type, {}, is not of real numbers; save it with astype(float)", quote(header.type)));
  GridFile file = grid_of(header.shape, header.by_columns, request,
                          [&](double count) { return binary_numbers(in, *type, count); });
  if (!in.peek().empty()) in.fail_in_bytes("it is too long for its shape");
  return file;
}

GridFile grid_of_array(const NumberArray& array, const GridChoice& choice) {
  return at_a_fit_scale([&](const SampleScale& scale) {
    return grid_of(array.shape, false, {{}, choice, scale}, [&](double) {
      return [next = array.numbers.data()](std::span<double> out) mutable {
        std::copy_n(std::exchange(next, next + out.size()), out.size(), out.begin());
      };
    });
  });
}

}  // namespace beltrace
