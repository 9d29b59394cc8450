#include <algorithm>

#include "trace/beam_march.h"
#include "trace/closed_forms.h"
#include "trace/distance_stepper.h"
#include "trace/range_stepper.h"

namespace beltrace::BELTRACE_SIMD {
namespace {

/// Takes a few hundred rays forward a step at a time. A finished ray's lane goes to the next ray that waits, so
/// lanes stay full however unlike the rays are, and the wave stays in the first-level cache.
template <class Stepper>
class Wavefront {
 public:
  Wavefront(const Body& body, uint32_t target, Query query, Rays& rays)
      : body_(body),
        target_(target),
        query_(query),
        rays_(rays),
        spans_(rays.sightlines != nullptr ? rays.sightlines->find(target) : nullptr),
        stepper_(body, query) {}

  void run() {
    while (active_ < wave_.size() * lane_count && admit(active_)) ++active_;
    if (active_ == 0) return;
    Evaluator<typename Stepper::Number> field(body_.program, blocks());
    while (active_ > 0) {
      aim(field.input());
      read(field.run(blocks()));
      ++step_;
      // From the back, so that the last ray, which may move into a gap, is never a finished one.
      for (size_t i = advance(); i-- > 0;) {
        const size_t slot = finished_[i];
        retire(slot);
        if (admit(slot)) continue;
        --active_;
        copy_lane(wave_[active_ / lane_count], active_ % lane_count, slot);
      }
    }
  }

 private:
  /// A register of rays.
  struct Block {
    typename Stepper::State state;
    Lanes ray, first_step, to_closest, per_tau;
  };

  size_t blocks() const { return (active_ + lane_count - 1) / lane_count; }

  [[gnu::flatten]] void aim(Vec3<typename Stepper::Number>* points) const {
    const Stepper stepper = stepper_;
    for (size_t i = 0, n = blocks(); i < n; ++i) points[i] = stepper.point(wave_[i].state);
  }

  /// A pass of its own, because a whole step is one chain of roots and quotients too long for the processor to
  /// overlap.
  [[gnu::flatten]] void read(const typename Stepper::Number* values) {
    const Stepper stepper = stepper_;
    for (size_t i = 0, n = blocks(); i < n; ++i) readings_[i] = stepper.read(wave_[i].state, values[i]);
  }

  /// Lists the finished slots, and returns their number.
  [[gnu::flatten]] size_t advance() {
    const Stepper stepper = stepper_;
    size_t finished = 0;
    for (size_t i = 0, n = blocks(); i < n; ++i) {
      const Mask done = stepper.advance(wave_[i].state, readings_[i]);
      hn::StoreU(pack(Words::counting_from(i * lane_count), done).raw, WordTag(), &finished_[finished]);
      finished += count(done);
    }
    while (finished > 0 && finished_[finished - 1] >= active_) --finished;
    return finished;
  }

  [[gnu::noinline]] void copy_lane(const Block& from, size_t lane, size_t slot) {
    const auto* source = reinterpret_cast<const float*>(&from) + lane;
    auto* destination = reinterpret_cast<float*>(&wave_[slot / lane_count]) + slot % lane_count;
#pragma GCC unroll 32
    for (size_t i = 0; i < sizeof(Block) / sizeof(float); i += lane_count) destination[i] = source[i];
  }

  bool admit(size_t slot) {
    if (waiting_ == 0 && !prepare()) return false;
    if (slot == active_ && slot % lane_count == 0) wave_[slot / lane_count] = fresh_;  // No lane is left unset.
    copy_lane(fresh_, static_cast<size_t>(std::countr_zero(waiting_)), slot);
    wave_[slot / lane_count].first_step.set(slot % lane_count, step_);
    waiting_ &= waiting_ - 1;
    return true;
  }

  /// A test that is far cheaper than a chord, and passes every ray that reaches the body.
  Mask comes_near(size_t i) const {
    const Points direction = load(rays_.direction, i);
    const Points offset = body_.in_world.centre.as<Lanes>() - load(rays_.origin, i);
    const Lanes along = dot(offset, direction);
    const Lanes reach = abs(along) * 1e-5 + body_.in_world.radius;
    return length_squared(offset - direction * clamp(along, 0.0, load(rays_.distance, i))) <= square(reach);
  }

  /// Sets up the next register of rays in which any reaches the body, if there is one.
  [[gnu::flatten]] bool prepare() {
    while (next_ray_ < rays_.size) {
      const size_t i = std::exchange(next_ray_, next_ray_ + lane_count);
      const size_t beam = next_beam_;
      Mask wanted = Mask::first(rays_.size - i);
      if (spans_ != nullptr) {
        for (next_beam_ += lane_count; next_beam_ >= rays_.sightlines->size;) next_beam_ -= rays_.sightlines->size;
        wanted = wanted && load(spans_->from, beam) < min(load(spans_->to, beam), load(rays_.distance, i));
      } else {
        wanted = wanted && comes_near(i);
      }
      if (query_ == Query::any) wanted = wanted && load(rays_.target, i) == Words(no_hit);
      if (!any(wanted)) continue;

      Chord<Lanes> chord(body_, load(rays_.origin, i), load(rays_.direction, i), load(rays_.distance, i));
      if (spans_ != nullptr) chord.clip(load(spans_->from, beam), load(spans_->to, beam));
      wanted = wanted && chord.from < chord.to;
      if (!any(wanted)) continue;
      auto state = stepper_.start(chord);
      if constexpr (std::is_same_v<Stepper, DistanceStepper>) {
        const Departures& from = rays_.departures;
        const Mask leaves = from.known ? wanted && load(from.target, i) == Words(target_) : Mask::first(0);
        if (any(leaves))
          wanted =
              wanted && !stepper_.depart(state, leaves, load(from.rise, i) * chord.per_tau, load(from.rival, i));
      }
      waiting_ = wanted.bits();
      if (waiting_ == 0) continue;
      fresh_ = {state, to_number(Words::counting_from(i)), 0.0, chord.to_closest, chord.per_tau};
      return true;
    }
    return false;
  }

  void retire(size_t slot) {
    const Block& block = wave_[slot / lane_count];
    const size_t lane = slot % lane_count;
    const auto ray = static_cast<uint32_t>(block.ray.get(lane));
    if (rays_.counts_steps) rays_.steps[ray] += step_ - block.first_step.get(lane);
    if (const auto tau = stepper_.hit(block.state, lane, readings_[slot / lane_count])) {
      rays_.distance[ray] = static_cast<float>(max(block.to_closest.get(lane) + *tau * block.per_tau.get(lane), 0));
      rays_.target[ray] = target_;
    }
  }

  std::array<Block, Stepper::wave_blocks> wave_;
  std::array<typename Stepper::Reading, Stepper::wave_blocks> readings_;
  Block fresh_;
  std::array<uint32_t, (Stepper::wave_blocks + 1) * lane_count> finished_;
  const Body& body_;
  uint32_t target_;
  Query query_;
  Rays& rays_;
  const Spans* spans_;
  Stepper stepper_;
  size_t active_ = 0;
  size_t next_ray_ = 0;
  size_t next_beam_ = 0;
  unsigned waiting_ = 0;  ///< The lanes of `fresh_` that are yet to be admitted.
  float step_ = 0;
};

}  // namespace

void march(const Body& body, uint32_t target, Query query, Rays& rays) {
  if (body.is_plane) {
    intersect_plane(body, target, rays);
  } else if (body.sphere_radius) {
    intersect_sphere(body, target, rays);
  } else if (body.program.is_distance) {
    Wavefront<DistanceStepper>(body, target, query, rays).run();
  } else {
    Wavefront<RangeStepper>(body, target, query, rays).run();
  }
}

void narrow(const Body& body, const Beams& beams, Spans& spans) {
  (body.is_plane ? narrow_to_plane : narrow_spans)(body, beams, spans);
}

}  // namespace beltrace::BELTRACE_SIMD
