#include "field/grids/samples.h"

#include <fmt/format.h>
#include <sys/mman.h>

#include <algorithm>
#include <vector>

#include "beltrace/error.h"

namespace beltrace {
namespace {

/// Calls `change` with a copy of each line of samples along the axis, and with the line's first sample.
template <class Change>
void each_line(Samples& samples, int axis, const Change& change) {
  Vec3<int> starts = samples.count();
  std::vector<float> line(std::exchange(starts[axis], 1));
  for (int k = 0; k < starts.z; ++k) {
    for (int j = 0; j < starts.y; ++j) {
      for (int i = 0; i < starts.x; ++i) {
        float* first = samples.at(i, j, k);
        for (long n = 0; n < std::ssize(line); ++n) line[n] = first[n * samples.stride(axis)];
        change(line, first);
      }
    }
  }
}

/// NaN beyond the ends, unless it is periodic.
float along_line(const std::vector<float>& line, long at, bool periodic) {
  const long n = std::ssize(line);
  return periodic ? line[(at + 3 * n) % n] : at >= 0 && at < n ? line[at] : std::nanf("");
}

/// The value before a, b and c, by the polynomial through as many of them as are numbers.
float extrapolated(float a, float b, float c) {
  return std::isnan(b) ? a : std::isnan(c) ? 2 * a - b : 3 * (a - b) + c;
}

void extend_into_gaps(Samples& samples, int axis, bool periodic) {
  each_line(samples, axis, [&](const std::vector<float>& line, float* first) {
    for (long i = 0; i < std::ssize(line); ++i) {
      if (!std::isnan(line[i])) continue;
      const auto from = [&](long way) {
        return extrapolated(along_line(line, i + way, periodic), along_line(line, i + 2 * way, periodic),
                            along_line(line, i + 3 * way, periodic));
      };
      const float before = from(-1), after = from(1);
      first[i * samples.stride(axis)] = std::isnan(before)  ? after
                                        : std::isnan(after) ? before
                                                            : (before + after) / 2;
    }
  });
}

}  // namespace

Vec3<int> Samples::checked_count(const Vec& count) {
  const std::string shape = fmt::format("{:.0f} × {:.0f} × {:.0f}", count.x, count.y, count.z);
  if (!(smallest(count) >= 2))
    throw InputError(fmt::format("it has {} samples, and a grid needs at least 2 along each axis", shape));
  if (count.x * count.y * count.z > max_grid_samples ||
      (count.x + 3) * (count.y + 3) * (count.z + 3) > 1.5 * max_grid_samples || largest(count) > 65'536) {
    throw InputError(
        fmt::format("it has {} samples, and the limits are 1024³ in all and 65,536 along an axis", shape));
  }
  return count.as<int>();
}

Samples::Samples(const Vec3<int>& count)
    : count_(count), strides_{1, count.x + 3L, (count.x + 3L) * (count.y + 3L)} {
  constexpr size_t overrun = 8;  // Loads are several floats wide.
  constexpr size_t huge_page = size_t{2} << 20U;
  const auto size = static_cast<size_t>(strides_.z * (count.z + 3L));
  const size_t bytes = (size + overrun) * sizeof(float), page = bytes > 2 * huge_page ? huge_page : 64;
  const size_t whole = (bytes / page + 1) * page;
  values_.reset(static_cast<float*>(std::aligned_alloc(page, whole)));
  if (!values_) throw std::bad_alloc();
  // Rays read all over a large grid, and with small pages most reads would miss the TLB.
  if (page == huge_page) madvise(values_.get(), whole, MADV_HUGEPAGE);
  std::fill_n(values_.get() + size, overrun, 0.0F);
}

// Keys' condition at the ends keeps the cubic exact for quadratics.
void Samples::fill_margins(bool periodic) {
  for (int axis = 0; axis < 3; ++axis) {
    Vec3<int> from, to = count_;
    for (int done = 0; done < axis; ++done) std::tie(from[done], to[done]) = std::pair{-1, count_[done] + 2};
    const long n = std::exchange(to[axis], 1), step = strides_[axis];
    for (int k = from.z; k < to.z; ++k) {
      for (int j = from.y; j < to.y; ++j) {
        for (float *first = at(from.x, j, k), *end = at(to.x, j, k); first < end; ++first) {
          float* last = first + (n - 1) * step;
          const auto beyond = [&](const float* edge, long inward) {
            return extrapolated(edge[0], edge[inward], n > 2 ? edge[2 * inward] : std::nanf(""));
          };
          first[-step] = periodic ? *last : beyond(first, step);
          last[step] = periodic ? *first : beyond(last, -step);
          last[2 * step] = periodic ? first[step] : beyond(last + step, -step);
        }
      }
    }
  }
}

Samples fill_gaps(Samples& samples, bool periodic, float far) {
  constexpr float beside_a_gap = 1e-5F;  // Above 0, so that a wall of one cell between two gaps stands.
  const Vec3<int> count = samples.count();
  Samples mask(count);
  for (int k = 0; k < count.z; ++k) {
    for (int j = 0; j < count.y; ++j)
      std::transform(samples.at(0, j, k), samples.at(count.x, j, k), mask.at(0, j, k),
                     [](float x) { return std::isnan(x) ? -1.0F : 1.0F; });
  }
  for (int axis = 0; axis < 3; ++axis) {
    extend_into_gaps(samples, axis, periodic);
    each_line(mask, axis, [&](const std::vector<float>& line, float* first) {
      for (long i = 0; i < std::ssize(line); ++i) {
        if (line[i] > 0 && (along_line(line, i - 1, periodic) < 1 || along_line(line, i + 1, periodic) < 1))
          first[i * mask.stride(axis)] = beside_a_gap;
      }
    });
  }
  for (int k = 0; k < count.z; ++k) {
    for (int j = 0; j < count.y; ++j)
      std::replace_if(
          samples.at(0, j, k), samples.at(count.x, j, k), [](float x) { return std::isnan(x); }, far);
  }
  return mask;
}

}  // namespace beltrace
