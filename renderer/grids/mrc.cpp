// MRC and CCP4 maps.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "grids/readers.h"
#include "system/bytes.h"

namespace beltrace {
namespace {

/// Its words are numbered from 1, as in the format's own description.
class MrcHeader {
 public:
  explicit MrcHeader(ByteSource& in) : bytes_(in.take(1024)) {
    // Some programs leave out the machine's stamp, or get it wrong. The axes' numbers are always small.
    const auto is_sane = [&] {
      return whole(4) >= 0 && whole(4) < 256 && whole(17) >= 0 && whole(17) <= 3 && whole(1) >= 0 &&
             whole(1) <= 65'535;
    };
    big_endian = bytes_[212] == 0x11;
    if (!is_sane()) big_endian = !big_endian;
    if (!is_sane()) throw InputError("at byte 0, it has not the header of an MRC or CCP4 map");
  }

  int whole(size_t word) const { return number_at<int32_t>(bytes_, 4 * (word - 1), big_endian); }
  Vec wholes(size_t word) const { return Vec3<int>{whole(word), whole(word + 1), whole(word + 2)}.as<double>(); }
  Vec reals(size_t word) const {
    const auto real = [&](size_t i) { return number_at<float>(bytes_, 4 * (word - 1 + i), big_endian); };
    return {real(0), real(1), real(2)};
  }

  NumberType type() const {
    constexpr int imod_stamp = 1'146'047'817;
    const bool has_unsigned_bytes = whole(39) == imod_stamp && whole(40) % 2 == 0;
    const std::map<int, std::string_view> modes{
        {0, has_unsigned_bytes ? "u1" : "i1"}, {1, "i2"}, {2, "f4"}, {6, "u2"}, {12, "f2"}};
    const auto known = NumberType::named(modes.contains(whole(4)) ? modes.at(whole(4)) : "", big_endian);
    if (!known)
      throw GridMismatch(
          fmt::format("its mode is {}, and only 0, 1, 2, 6 and 12 are read; convert it to floats", whole(4)));
    return *known;
  }

  /// The cell's axis for the columns, the rows and the sections.
  Vec3<int> axes() const {
    std::array own{whole(17), whole(18), whole(19)};
    if (own == std::array{0, 0, 0}) own = {1, 2, 3};
    if (!std::ranges::is_permutation(own, std::array{1, 2, 3}))
      throw InputError("at byte 64, its axes are not 1, 2 and 3");
    return {own[0] - 1, own[1] - 1, own[2] - 1};
  }

  /// The first edge is along x, and the second in the plane of x and y.
  Vec3<Vec> cell_directions() const {
    Vec cosines;
    for (int i = 0; i < 3; ++i)
      cosines[i] = reals(14)[i] == 0 || reals(14)[i] == 90 ? 0 : std::cos(radians(reals(14)[i]));
    const double sine = std::sqrt(1 - square(cosines.z)), y = (cosines.x - cosines.y * cosines.z) / sine;
    return {x_axis, {cosines.z, sine, 0}, {cosines.y, y, std::sqrt(1 - square(cosines.y) - square(y))}};
  }

  bool big_endian = false;

 private:
  std::string bytes_;
};

}  // namespace

GridFile read_mrc(ByteSource& in, const GridRequest& request) {
  const MrcHeader header(in);
  const SampleLayout layout = request.layout(header.wholes(1), 1, 0);
  const NumberType type = header.type();
  Vec3<Vec> steps;
  for (int i = 0; i < 3; ++i) {
    const int axis = header.axes()[i];
    const double edge = header.reals(11)[axis], intervals = header.wholes(8)[axis];
    steps[i] =
        header.cell_directions()[axis] * (edge == 0 ? 1 : edge / (intervals > 0 ? intervals : layout.count[i]));
  }
  Transform to_space = Transform::frame({steps.x, steps.y, steps.z});
  to_space.offset = header.reals(50) == Vec() ? to_space.vector(header.wholes(5)) : header.reals(50);
  if (header.whole(24) < 0) throw InputError("at byte 92, the length of its extended header is negative");
  in.skip(header.whole(24));
  GridFile file{read_samples(binary_numbers(in, type, layout.numbers()), layout, request.scale),
                GridFile::Kind::map, to_space};
  const double end = in.position();
  in.drain();
  if (in.position() > end)
    file.doubt =
        fmt::format("it has {:.0f} bytes more than its header counts, which are left out", in.position() - end);
  return file;
}

}  // namespace beltrace
