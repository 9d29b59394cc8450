#pragma once

#include <algorithm>

#include "field/maps/slab_tree.h"
#include "simd/lanes.h"
#include "trace/rays.h"

namespace beltrace::BELTRACE_SIMD {

static_assert(SlabTree::none == no_hit);

/// One line's way through a SlabTree, with a stack of what it has yet to visit: children in the tree, and anything
/// that its user has pushed. Where there is nothing to give, it gives `no_hit`.
class SlabWalk {
  static constexpr size_t groups = (SlabTree::width + lane_count - 1) / lane_count;

 public:
  struct Meeting {
    std::array<Lanes, groups> near, far;
    uint32_t taken = SlabTree::width;
  };
  /// It meets all that is within `radius` of the line.
  void aim(const Vec3<float>& origin, const Vec3<float>& direction, float radius) {
    origin_ = origin;
    direction_ = direction;
    radius_ = radius;
    size_ = 0;
  }

  void clear() { size_ = 0; }
  void push(uint32_t what, float near, float far) {
    reserve();
    near_[size_] = near;
    far_[size_] = far;
    what_[size_++] = what;
  }

  // Opening a branch is three calls, since the whole is one chain too long for the processor to overlap with
  // another line's. None of them branches on what it finds.

  /// Where it meets each child, between `from` and `to`.
  [[gnu::always_inline]] void meet(const SlabTree::Branch& branch, float from, float to, Meeting& meeting) const {
    for (size_t i = 0; i < groups; ++i) meet(branch, i * lane_count, meeting.near[i] = from, meeting.far[i] = to);
  }

  /// The nearest child, if that begins by `latest`.
  [[gnu::always_inline]] static uint32_t take_nearest(const SlabTree::Branch& branch, float latest,
                                                      Meeting& meeting) {
    Lanes least = latest;
    for (const Lanes& near : meeting.near) least = min(least, near);
    least = hn::MinOfLanes(FloatTag(), least.raw);
    unsigned nearest = 1U << SlabTree::width;
    for (size_t i = 0; i < groups; ++i) nearest |= (meeting.near[i] == least).bits() << (i * lane_count);
    meeting.taken = static_cast<uint32_t>(std::countr_zero(nearest));
    return branch.children[meeting.taken];
  }

  [[gnu::always_inline]] void push_others(const SlabTree::Branch& branch, const Meeting& meeting) {
    reserve();
    for (size_t i = 0; i < groups; ++i) {
      const Mask kept =
          meeting.near[i] < far_away && !(Words::counting_from(i * lane_count) == Words(meeting.taken));
      const Lanes near = pack(meeting.near[i], kept), far = pack(meeting.far[i], kept);
      const Words what = pack(Words(hn::LoadU(WordTag(), &branch.children[i * lane_count])), kept);
      const size_t top = std::exchange(size_, size_ + count(kept));
      store(near_, top, near);
      store(far_, top, far);
      store(what_, top, what);
    }
  }

  /// The topmost that begins by `to`. All above it are dropped.
  uint32_t pop_before(float to) {
    while (size_ > 0 && near_[size_ - 1] > to) --size_;
    return size_ > 0 ? what_[--size_] : no_hit;
  }

  /// One that holds `place`. Those that begin later are kept.
  uint32_t pop_at(float place) {
    for (size_t i = size_; i-- > 0;) {
      if (near_[i] > place) continue;
      const uint32_t found = far_[i] >= place ? what_[i] : no_hit;
      --size_;
      std::tie(near_[i], far_[i], what_[i]) = std::tuple{near_[size_], far_[size_], what_[size_]};
      if (found != no_hit) return found;
    }
    return no_hit;
  }

  /// Where it first meets an item, or else `to`.
  float first_item(const SlabTree& tree, float from, float to) {
    for (uint32_t next = 0; next != no_hit; next = pop_before(to)) {
      if ((next & SlabTree::item_flag) != 0) {
        to = near_[size_];
        continue;
      }
      const size_t first = size_;
      Meeting meeting;
      meet(tree.branches[next], from, to, meeting);
      push_others(tree.branches[next], meeting);
      for (size_t i = first; i + 1 < size_; ++i) {  // The nearest goes on top.
        if (near_[i] >= near_[i + 1]) continue;
        std::swap(near_[i], near_[i + 1]);
        std::swap(what_[i], what_[i + 1]);
      }
    }
    return to;
  }

 private:
  /// Narrows the ranges to a register of children. One that is missed is `far_away`.
  [[gnu::always_inline]] void meet(const SlabTree::Branch& branch, size_t first, Lanes& near, Lanes& far) const {
    const Points o = origin_.as<Lanes>(), d = direction_.as<Lanes>();
    const auto row = [&](const SlabTree::Row& values) -> Lanes { return hn::LoadU(FloatTag(), &values[first]); };
#pragma GCC unroll 3
    for (const SlabTree::Slabs& slabs : branch.slabs) {
      const Points normal{row(slabs.normal.x), row(slabs.normal.y), row(slabs.normal.z)};
      const Lanes per_slope = reciprocal(dot(normal, d) + budget::least_slope);
      const Lanes middle = (row(slabs.middle) - dot(normal, o)) * per_slope;
      const Lanes half = (row(slabs.half) + radius_) * abs(per_slope);
      near = max(middle - half, near);
      far = min(middle + half, far);
    }
    near = select(near <= far && Mask::first(std::max<size_t>(branch.count, first) - first), near, far_away);
  }

  void reserve() {
    if (size_ + 2 * max_lanes > what_.size()) [[unlikely]]
      make_room(2 * size_ + 2 * max_lanes, near_, far_, what_);
  }

  Vec3<float> origin_, direction_;
  float radius_ = 0;
  size_t size_ = 0;
  Column<float> near_, far_;
  Column<uint32_t> what_;
};

}  // namespace beltrace::BELTRACE_SIMD
