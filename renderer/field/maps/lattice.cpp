#include "field/maps/lattice.h"

#include <algorithm>

#include "system/threads.h"

namespace beltrace {
namespace {

/// Values at the points of a grid, with x the quickest.
template <class T>
struct Volume {
  Vec3<int> size;
  std::vector<T> values = std::vector<T>(static_cast<size_t>(size.x) * size.y * size.z);

  long stride(int axis) const { return axis == 0 ? 1 : axis == 1 ? size.x : long{size.x} * size.y; }
  long index(const Vec3<int>& at) const { return at.x + at.y * stride(1) + at.z * stride(2); }
  /// Sets each value to `find` of its place.
  template <class Find>
  void fill(const Find& find) {
    auto out = values.begin();
    for (int k = 0; k < size.z; ++k) {
      for (int j = 0; j < size.y; ++j) {
        for (int i = 0; i < size.x; ++i) *out++ = find(Vec3<int>{i, j, k});
      }
    }
  }
};

/// From samples to coefficients, by y - δ²y/6 + δ⁴y/36. The exact inverse would spread a bad sample along its line.
Volume<Vec> sharpened(const Volume<Vec>& samples, int axis) {
  Vec3<int> size = samples.size;
  size[axis] -= 4;
  Volume<Vec> result{size};
  result.fill([&](const Vec3<int>& at) {
    const auto y = [&](long i) { return samples.values[samples.index(at) + i * samples.stride(axis)]; };
    return y(2) * 1.5 - (y(1) + y(3)) * (5.0 / 18) + (y(0) + y(4)) * (1.0 / 36);
  });
  return result;
}

/// The greatest from `before` places before each to `after` after it, along every axis.
Volume<float> dilated(Volume<float> volume, int before, int after) {
  for (int axis = 0; axis < 3; ++axis) {
    const Volume<float> old = volume;
    volume.fill([&](const Vec3<int>& at) {
      const float* own = &old.values[old.index(at)];
      float greatest = 0;
      for (int i = -std::min(before, at[axis]); i <= std::min(after, old.size[axis] - 1 - at[axis]); ++i)
        greatest = std::max(greatest, own[i * old.stride(axis)]);
      return greatest;
    });
  }
  return volume;
}

}  // namespace

Lattice::Lattice(const Sample& sample, const Bounds& box, const Vec3<int>& steps) : low_(box.low), steps_(steps) {
  Vec step;
  for (int axis = 0; axis < 3; ++axis) {
    step[axis] = (box.high - box.low)[axis] / steps[axis];
    per_unit_[axis] = 1 / step[axis];
  }
  Volume<Vec> volume{steps + splat(7)};
  volume.fill([&](const Vec3<int>& at) { return low_ + step * (at - splat(3)).as<double>(); });
  sample(volume.values);
  for (Vec& image : volume.values) image = length(image) < 1e15 ? image : Vec();
  for (int axis = 0; axis < 3; ++axis) volume = sharpened(volume, axis);
  for (int axis = 0; axis < 3; ++axis) {
    for (const Vec& c : volume.values) coefficients_[axis].push_back(static_cast<float>(c[axis]));
  }
  bound_bends();
}

// A B-spline's derivative is a mean of its coefficients' differences.
void Lattice::bound_bends() {
  const Vec3<int> size = steps_ + splat(3);
  bends_.resize(coefficients_[0].size());
  in_parallel(6, [&](size_t term) {
    const int a = term < 3 ? static_cast<int>(term) : static_cast<int>(term + 1) % 3;
    const int b = term < 3 ? a : (a + 1) % 3;
    Volume<float> bends{size};
    bends.fill([&](const Vec3<int>& at) {
      float greatest = 0;
      if (at[a] + (a == b ? 2 : 1) >= size[a] || at[b] + 1 >= size[b]) return greatest;
      for (const std::vector<float>& all : coefficients_) {
        const float* c = &all[bends.index(at)];
        greatest = std::max(
            greatest, abs(c[0] - c[bends.stride(a)] - c[bends.stride(b)] + c[bends.stride(a) + bends.stride(b)]));
      }
      return greatest;
    });
    greatest_bends_[term] = std::ranges::max(bends.values);
    const Volume<float> near = dilated(std::move(bends), windows[0], windows[0] + 3);
    const Volume<float> far = dilated(near, windows[1] - windows[0], windows[1] - windows[0]);
    for (size_t i = 0; i < bends_.size(); ++i) {
      bends_[i].values[term] = near.values[i];
      bends_[i].values[6 + term] = far.values[i];
    }
  });
}

}  // namespace beltrace
