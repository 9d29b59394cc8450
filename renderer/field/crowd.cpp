#include "field/crowd.h"

#include <algorithm>
#include <bit>
#include <numeric>

namespace beltrace {

/// Fills the grid from the top of an octree down, handing each block only the members that can matter to it.
class Crowd::Builder {
 public:
  Builder(Crowd& crowd, const std::vector<Member>& members, const Vec3<int>& cells)
      : crowd_(crowd), members_(members), cells_(cells) {}

  void fill(const Vec3<int>& corner, int side, const std::vector<uint32_t>& candidates) {
    if (corner.x >= cells_.x || corner.y >= cells_.y || corner.z >= cells_.z) return;
    const double cell_radius = crowd_.cell_ * std::sqrt(0.75);
    const double spread = cell_radius * (side - 1);  // From the block's centre to its farthest cell's.
    const double listed = crowd_.settled_ + 1.05 * cell_radius;
    const Vec centre = crowd_.low_ + (corner.as<double>() + splat(side / 2.0)) * crowd_.cell_;

    std::vector<std::pair<double, uint32_t>> near;
    near.reserve(candidates.size());
    double least = infinity;
    for (const uint32_t i : candidates) {
      const double distance = Solid{crowd_.shape_, members_[i].sizes}.distance(members_[i].to_local.point(centre));
      near.emplace_back(distance, i);
      least = min(least, distance);
    }
    if (side > 1 && least < listed + 4 * spread) {
      std::vector<uint32_t> kept;
      for (const auto& [distance, i] : near) {
        if (distance <= max(least + 2 * spread, 1.5 * listed + spread)) kept.push_back(i);
      }
      for (int i = 0; i < 8; ++i) fill(corner + Vec3<int>{i % 2, i / 2 % 2, i / 4} * (side / 2), side / 2, kept);
      return;
    }

    assign(corner, side, static_cast<uint32_t>(crowd_.distances_.size()));
    double rest = max(least - spread, 1.5 * listed);
    for (const auto& entry : near) rest = entry.first < listed ? rest : min(rest, entry.first - spread);
    std::erase_if(near, [&](const auto& entry) { return entry.first >= listed; });
    std::sort(near.begin(), near.end());
    near.emplace_back(rest, 0);
    for (const auto& [distance, i] : near) {
      crowd_.distances_.push_back(static_cast<float>(distance));
      crowd_.members_.push_back(i);
    }
  }

 private:
  void assign(const Vec3<int>& corner, int side, uint32_t entry) {
    for (int z = corner.z; z < std::min(corner.z + side, cells_.z); ++z) {
      for (int y = corner.y; y < std::min(corner.y + side, cells_.y); ++y) {
        for (int x = corner.x; x < std::min(corner.x + side, cells_.x); ++x) {
          crowd_.first_entry_[(z * cells_.y + y) * cells_.x + x] = entry;
        }
      }
    }
  }

  Crowd& crowd_;
  const std::vector<Member>& members_;
  Vec3<int> cells_;
};

Crowd::Crowd(const Shape& shape, const std::vector<Member>& members) : shape_(shape) {
  Bounds all;
  for (const auto& [to_local, sizes] : members) {
    all = merge(all, Solid{shape, sizes}.bounds().transformed(to_local.inverse()));
    auto& values = records_.emplace_back().values;
    std::ranges::copy(to_local.as_floats(), values.begin());
    for (size_t i = 0; i < 4; ++i) values[12 + i] = static_cast<float>(sizes[i]);
  }

  // Cell numbers are worked out in floats, which count exactly to 2²⁴.
  const double wanted = clamp(1500.0 * static_cast<double>(members.size()), 1e5, 2e6);
  const Vec extent = all.high - all.low;
  const auto cells_of = [&](double cell) { return extent / cell + splat(3.0); };
  cell_ = largest(extent);
  for (Vec n = cells_of(cell_); n.x * n.y * n.z < wanted; n = cells_of(cell_)) cell_ *= 0.97;
  const Vec3<int> cells = cells_of(cell_).as<int>();
  low_ = all.low - splat(cell_);
  high_ = low_ + (cells.as<double>() - splat(0.01)) * cell_;
  strides_ = {1, 1.0 * cells.x, 1.0 * cells.x * cells.y};
  settled_ = cell_;
  first_entry_.resize(static_cast<size_t>(cells.x) * cells.y * cells.z);

  std::vector<uint32_t> everyone(members.size());
  std::iota(everyone.begin(), everyone.end(), 0U);
  const auto side = std::bit_ceil(static_cast<unsigned>(std::max({cells.x, cells.y, cells.z})));
  Builder(*this, members, cells).fill({}, static_cast<int>(side), everyone);
}

std::shared_ptr<const Crowd> CrowdCache::get(const Shape& shape, const std::vector<Crowd::Member>& members) {
  std::string key(reinterpret_cast<const char*>(members.data()), members.size() * sizeof(Crowd::Member));
  key += static_cast<char>(shape.index());
  const std::lock_guard lock(mutex_);
  if (const auto found = crowds_.find(key); found != crowds_.end()) return found->second;
  if (crowds_.size() >= 8) crowds_.clear();
  return crowds_[key] = std::make_shared<const Crowd>(shape, members);
}

}  // namespace beltrace
