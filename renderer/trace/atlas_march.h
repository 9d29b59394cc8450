#pragma once

#include "field/evaluator.h"
#include "field/union_grid_search.h"
#include "trace/cell_stepper.h"
#include "trace/chord.h"
#include "trace/comes_near.h"
#include "trace/slab_walk.h"

namespace beltrace::BELTRACE_SIMD {

/// Traces an atlas. Each lane has a ray and the box that it is working on; each ray has a stack of its other boxes,
/// and of the tree's branches that it has yet to open.
class AtlasWavefront {
 public:
  AtlasWavefront(const Body& body, uint32_t target, Query query, Rays& rays)
      : body_(body),
        atlas_(*body.atlas),
        target_(target),
        query_(query),
        rays_(rays),
        spans_(rays.sightlines != nullptr ? rays.sightlines->find(target) : nullptr),
        stepper_(body, query) {}

  void run() {
    for (; active_ < wave_size && admit(active_); ++active_) {
      start_over(slots_[active_]);
      idle_.add(active_);
    }
    for (find_boxes(); active_ > 0; find_boxes()) {
      read_map_and_field();
      ++step_;
      for (size_t i = 0, n = blocks(); i < n; ++i) advance(i);
    }
  }

 private:
  static constexpr size_t wave_size = 128;
  static constexpr size_t wave_blocks = wave_size / lane_count;
  static constexpr uint32_t piece_flag = SlabTree::item_flag >> 1U;

  using State = CellStepper::State;

  /// A part of a cell.
  struct Piece {
    Vec3<float> centre, half;
    float item;
  };
  struct Slot {
    SlabWalk walk;
    std::vector<Piece> pieces;
    uint32_t ray;
    uint32_t next;  ///< What it has taken from the stack.
    float to_closest, per_tau, first_step;
  };
  struct SlotList {
    /// With no branch.
    void add(size_t slot, bool wanted = true) {
      slots[size] = static_cast<uint32_t>(slot);
      size += wanted ? 1 : 0;
    }
    const uint32_t* begin() const { return slots.data(); }
    const uint32_t* end() const { return slots.data() + size; }

    size_t size = 0;
    std::array<uint32_t, wave_size + lane_count> slots;
  };

  size_t blocks() const { return (active_ + lane_count - 1) / lane_count; }

  /// `run(page, in, count)` gives the results for some registers, and each lane keeps that of its own page.
  template <class In, class Out, class Run>
  void by_page(const In* in, Out* out, const Run& run) {
    if (atlas_.pages.size() == 1) return run(atlas_.pages[0], std::span(in, blocks()), out);
    std::array<Mask, wave_blocks> left;
    for (size_t i = 0; i < blocks(); ++i) left[i] = Mask::first(active_ - i * lane_count);
    Scratch<In> some(wave_blocks);
    Scratch<Out> results(wave_blocks);
    for (size_t first = 0; first < blocks(); ++first) {
      while (any(left[first])) {
        const float page = readings_[first].cell.page.get(std::countr_zero(left[first].bits()));
        const auto has_it = [&](size_t i) { return left[i] && readings_[i].cell.page == Lanes(page); };
        size_t count = 0;
        for (size_t i = first; i < blocks(); ++i) {
          if (any(has_it(i))) some[count++] = in[i];
        }
        run(atlas_.pages[static_cast<size_t>(page)], std::span<const In>(some.data(), count), results.data());
        for (size_t i = first, next = 0; i < blocks(); ++i) {
          if (any(has_it(i))) out[i] = select(has_it(i), results[next++], out[i]);
          left[i] = left[i] != has_it(i);
        }
      }
    }
  }

  void read_map_and_field() {
    using Image = Vec3<BoxForm<Lanes>>;
    using Form = AffineForm<Lanes>;
    for (size_t i = 0, n = blocks(); i < n; ++i) images_[i] = stepper_.box(wave_[i], readings_[i]);
    by_page(images_.data(), images_.data(), [](const Atlas::Page& page, std::span<const Image> boxes, Image* out) {
      if (out != boxes.data()) std::ranges::copy(boxes, out);
      page.mapping.apply(std::span(out, boxes.size()));
    });
    aim();
    by_page(points_.data(), values_.data(),
            [](const Atlas::Page& page, std::span<const Vec3<Form>> points, Form* out) {
              Evaluator<Form> field(page.program, points.size());
              std::ranges::copy(points, field.input());
              std::copy_n(field.run(points.size()), points.size(), out);
            });
  }

  [[gnu::flatten, gnu::noinline]] void aim() {
    for (size_t i = 0, n = blocks(); i < n; ++i) points_[i] = stepper_.aim(wave_[i], images_[i], readings_[i]);
  }

  [[gnu::flatten, gnu::noinline]] void step(size_t block, CellStepper::Outcome& out) {
    State& s = wave_[block];
    stepper_.advance(s, readings_[block], values_[block], out);
    s.centre = out.first.centre;
    s.half = out.first.half;
  }

  void advance(size_t block) {
    CellStepper::Outcome out;
    step(block, out);
    const State& s = wave_[block];
    const Mask active = Mask::first(active_ - block * lane_count);
    const auto set_aside = [&](Mask lanes, const CellStepper::Region& region) {
      (active && lanes).each([&](size_t lane) {
        Slot& slot = slots_[block * lane_count + lane];
        slot.walk.push(static_cast<uint32_t>(slot.pieces.size()) | piece_flag, region.near.get(lane),
                       region.far.get(lane));
        slot.pieces.push_back({floats_in(region.centre, lane), floats_in(region.half, lane), s.item.get(lane)});
      });
    };
    const Mask waits = out.has_first && s.inside > 0.0 && out.first.near > s.from;
    set_aside(out.has_second, out.second);
    set_aside(waits, out.first);
    // What it passed over, as being beyond a hit, is wanted after all.
    (active && out.went_inside).each([&](size_t lane) { start_over(slots_[block * lane_count + lane]); });
    const Mask is_idle = active && (waits || !out.has_first);
    hn::StoreU(pack(Words::counting_from(block * lane_count), is_idle).raw, WordTag(), &idle_.slots[idle_.size]);
    idle_.size += count(is_idle);
  }

  static Vec3<float> floats_in(const Points& p, size_t lane) {
    return {p.x.get(lane), p.y.get(lane), p.z.get(lane)};
  }
  static void put(Points& p, size_t lane, const Vec3<float>& value) {
    p.x.set(lane, value.x);
    p.y.set(lane, value.y);
    p.z.set(lane, value.z);
  }

  static void start_over(Slot& slot) {
    slot.pieces.clear();
    slot.walk.clear();
    slot.walk.push(0, -far_away, far_away);
  }

  /// Gives each idle slot its ray's next box, or else another ray. It goes in rounds, each a loop of like work.
  [[gnu::noinline]] void find_boxes() {
    SlotList vacant, loading, finished;
    std::array<SlotList, 2> lists;
    for (size_t round = 0; idle_.size > 0 || lists[round % 2].size > 0; ++round) {
      SlotList &opening = lists[round % 2], &deeper = lists[1 - round % 2];
      const auto sort = [&](uint32_t index, uint32_t next, SlotList& branches, SlotList& others) {
        slots_[index].next = next;
        branches.add(index, next < piece_flag);
        loading.add(index, next >= piece_flag && next != no_hit);
        others.add(index, next == no_hit);
      };
      finished.size = 0;
      for (const uint32_t index : idle_) sort(index, pop(index), opening, finished);
      for (const uint32_t index : finished) {
        retire(index);
        (admit(index) ? opening : vacant).add(index);
      }
      idle_.size = 0;
      open(opening);
      for (const uint32_t index : opening) sort(index, slots_[index].next, deeper, idle_);
      opening.size = 0;
    }
    for (const uint32_t index : loading) load_box(index);
    // From the back, so that the last ray, which moves into a gap, is never a finished one.
    std::sort(vacant.slots.begin(), vacant.slots.begin() + static_cast<long>(vacant.size), std::greater());
    for (const uint32_t index : vacant) move(--active_, index);
  }

  /// `no_hit` if there is nothing more.
  uint32_t pop(size_t index) {
    const State& s = wave_[index / lane_count];
    const size_t lane = index % lane_count;
    SlabWalk& walk = slots_[index].walk;
    const float from = s.from.get(lane), limit = s.limit.get(lane);
    return s.inside.get(lane) == 0 ? walk.pop_before(limit) : from <= limit ? walk.pop_at(from) : no_hit;
  }

  /// Opens each one's next branch, whose nearest child is then next.
  void open(const SlotList& list) {
    const SlabTree::Branch* branches = atlas_.tree.branches.data();
    std::array<const SlabTree::Branch*, wave_size> opened;
    std::array<float, wave_size> latest;
    SlabWalk::Meeting* meetings = meetings_.data();
    Slot* slots = slots_.data();
    const size_t n = list.size;
    for (size_t i = 0; i < n; ++i) {
      const uint32_t index = list.slots[i];
      const State& s = wave_[index / lane_count];
      const float from = s.from.get(index % lane_count), limit = s.limit.get(index % lane_count);
      latest[i] = s.inside.get(index % lane_count) > 0 ? from : limit;
      opened[i] = branches + slots[index].next;
      slots[index].walk.meet(*opened[i], from, limit, meetings[i]);
    }
    for (size_t i = 0; i < n; ++i)
      slots[list.slots[i]].next = SlabWalk::take_nearest(*opened[i], latest[i], meetings[i]);
    for (size_t i = 0; i < n; ++i) slots[list.slots[i]].walk.push_others(*opened[i], meetings[i]);
  }

  void load_box(size_t index) {
    State& s = wave_[index / lane_count];
    const size_t lane = index % lane_count;
    const Slot& slot = slots_[index];
    const uint32_t number = slot.next & (piece_flag - 1);
    if ((slot.next & SlabTree::item_flag) != 0) {
      s.item.set(lane, static_cast<float>(number));
      s.half.x.set(lane, -1);
    } else {
      s.item.set(lane, slot.pieces[number].item);
      put(s.centre, lane, slot.pieces[number].centre);
      put(s.half, lane, slot.pieces[number].half);
    }
  }

  /// Finds the chords of the next register of rays.
  [[gnu::flatten, gnu::noinline]] void prepare() {
    const size_t i = first_fresh_ = next_ray_;
    next_ray_ += lane_count;
    Mask wanted = Mask::first(rays_.size - i);
    if (query_ == Query::any) wanted = wanted && load(rays_.target, i) == Words(no_hit);
    const size_t beam = spans_ != nullptr ? i % rays_.sightlines->size : 0;
    wanted = wanted &&
             (spans_ != nullptr ? load(spans_->from, beam) < load(spans_->to, beam) : comes_near(body_, rays_, i));
    if (!any(wanted)) return;
    fresh_ = Chord<Lanes>(body_, load(rays_.origin, i), load(rays_.direction, i), load(rays_.distance, i));
    if (spans_ != nullptr) fresh_.clip(load(spans_->from, beam), load(spans_->to, beam));
    waiting_ = (wanted && fresh_.from < fresh_.to).bits();
  }

  /// Gives the slot the next ray that reaches the body, if there is one. Its next branch is the root.
  bool admit(size_t index) {
    while (waiting_ == 0) {
      if (next_ray_ >= rays_.size) return false;
      prepare();
    }
    const auto own = static_cast<size_t>(std::countr_zero(waiting_));
    waiting_ &= waiting_ - 1;
    Slot& slot = slots_[index];
    State& s = wave_[index / lane_count];
    const size_t lane = index % lane_count;
    if (index == active_ && lane == 0) s = {};  // No lane is left unset.
    const Vec3<float> closest = floats_in(fresh_.closest, own), direction = floats_in(fresh_.direction, own);
    slot.walk.aim(closest, direction, static_cast<float>(budget::field * body_.size));
    slot.pieces.clear();
    slot.ray = static_cast<uint32_t>(first_fresh_ + own);
    slot.next = 0;
    slot.to_closest = fresh_.to_closest.get(own);
    slot.per_tau = fresh_.per_tau.get(own);
    slot.first_step = step_;
    put(s.closest, lane, closest);
    put(s.direction, lane, direction);
    s.from.set(lane, fresh_.from.get(own));
    s.limit.set(lane, fresh_.to.get(own));
    s.end.set(lane, fresh_.to.get(own));
    s.sure.set(lane, fresh_.to.get(own));
    s.inside.set(lane, 0);
    s.hit_item.set(lane, -1);
    return true;
  }

  void move(size_t from, size_t to) {
    std::swap(slots_[from], slots_[to]);
    const auto* source = reinterpret_cast<const float*>(&wave_[from / lane_count]) + from % lane_count;
    auto* destination = reinterpret_cast<float*>(&wave_[to / lane_count]) + to % lane_count;
    for (size_t i = 0; i < sizeof(State) / sizeof(float); i += lane_count) destination[i] = source[i];
  }

  void retire(size_t index) {
    const Slot& slot = slots_[index];
    const State& s = wave_[index / lane_count];
    const size_t lane = index % lane_count, ray = slot.ray;
    if (rays_.counts_steps) rays_.steps[ray] += step_ - slot.first_step;
    const bool inside = s.inside.get(lane) > 0;
    if (s.hit_item.get(lane) < 0 || (inside && s.from.get(lane) > s.end.get(lane))) return;
    rays_.target[ray] = target_;
    if (query_ == Query::any) return;
    rays_.triangle[ray] = 2 * static_cast<uint32_t>(s.hit_item.get(lane)) + (inside ? 1 : 0);
    rays_.u[ray] = s.hit_point.x.get(lane);
    rays_.v[ray] = s.hit_point.y.get(lane);
    rays_.w[ray] = s.hit_point.z.get(lane);
    rays_.distance[ray] = std::max(slot.to_closest + s.hit.get(lane) * slot.per_tau, 0.0F);
  }

  std::array<State, wave_blocks> wave_;
  std::array<CellStepper::Reading, wave_blocks> readings_;
  Scratch<Vec3<BoxForm<Lanes>>> images_{wave_blocks};
  Scratch<Vec3<AffineForm<Lanes>>> points_{wave_blocks};
  Scratch<AffineForm<Lanes>> values_{wave_blocks};
  Scratch<Slot> slots_{wave_size};
  Scratch<SlabWalk::Meeting> meetings_{wave_size};
  SlotList idle_;  ///< Those that need a box.
  Chord<Lanes> fresh_;
  const Body& body_;
  const Atlas& atlas_;
  uint32_t target_;
  Query query_;
  Rays& rays_;
  const Spans* spans_;
  CellStepper stepper_;
  size_t active_ = 0;
  size_t next_ray_ = 0, first_fresh_ = 0;
  unsigned waiting_ = 0;  ///< The lanes of `fresh_` that are yet to be admitted.
  float step_ = 0;
};

}  // namespace beltrace::BELTRACE_SIMD
