#include <algorithm>

#include "trace/atlas_march.h"
#include "trace/beam_march.h"
#include "trace/closed_forms.h"
#include "trace/comes_near.h"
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
      const size_t finished = advance();
      retire({finished_.data(), finished});
      // From the back, so that the last ray, which may move into a gap, is never a finished one.
      for (size_t i = finished; i-- > 0;) {
        const size_t slot = finished_[i];
        if (admit(slot)) continue;
        --active_;
        copy_lane(wave_[active_ / lane_count], active_ % lane_count, slot);
      }
    }
  }

 private:
  static constexpr size_t fresh_blocks = 64 / lane_count;

  /// A register of rays.
  struct Block {
    typename Stepper::State state;
    Lanes ray, first_step, to_closest, per_tau;

    uint32_t ray_in(size_t lane) const { return static_cast<uint32_t>(ray.get(lane)); }
  };

  size_t blocks() const { return (active_ + lane_count - 1) / lane_count; }

  [[gnu::flatten]] void aim(Vec3<typename Stepper::Number>* points) {
    const Stepper stepper = stepper_;
    for (size_t i = 0, n = blocks(); i < n; ++i) points[i] = stepper.aim(wave_[i].state, readings_[i]);
  }

  /// A pass of its own, because a whole step is one chain of roots and quotients too long for the processor to
  /// overlap.
  [[gnu::flatten]] void read(const typename Stepper::Number* values) {
    const Stepper stepper = stepper_;
    for (size_t i = 0, n = blocks(); i < n; ++i) stepper.read(wave_[i].state, values[i], readings_[i]);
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
    while (waiting_ == 0) {
      if (next_ray_ >= rays_.size) return false;
      prepare();
    }
    const auto first = static_cast<size_t>(std::countr_zero(waiting_));
    const Block& fresh = fresh_[first / lane_count];
    if (slot == active_ && slot % lane_count == 0) wave_[slot / lane_count] = fresh;  // No lane is left unset.
    copy_lane(fresh, first % lane_count, slot);
    wave_[slot / lane_count].first_step.set(slot % lane_count, step_);
    waiting_ &= waiting_ - 1;
    return true;
  }

  /// A register of rays on its way into the wave.
  struct Candidate {
    Mask wanted;
    size_t first_ray, first_beam;
  };

  /// Skips the registers in which no ray comes near, and returns how many others it finds.
  size_t find_candidates(std::array<Candidate, fresh_blocks>& candidates) {
    size_t found = 0;
    for (; next_ray_ < rays_.size && found < fresh_blocks; next_ray_ += lane_count) {
      const size_t i = next_ray_, beam = next_beam_;
      Mask wanted = Mask::first(rays_.size - i);
      if (spans_ != nullptr) {
        for (next_beam_ += lane_count; next_beam_ >= rays_.sightlines->size;) next_beam_ -= rays_.sightlines->size;
        wanted = wanted && load(spans_->from, beam) < min(load(spans_->to, beam), load(rays_.distance, i));
      } else {
        wanted = wanted && comes_near(body_, rays_, i);
      }
      if (query_ == Query::any) wanted = wanted && load(rays_.target, i) == Words(no_hit);
      candidates[found] = {wanted, i, beam};
      found += any(wanted) ? 1 : 0;
    }
    return found;
  }

  /// Sets up the next few registers. Each stage is a loop of its own, so that their long chains overlap.
  [[gnu::flatten, gnu::noinline]] void prepare() {
    std::array<Candidate, fresh_blocks> candidates;
    std::array<Chord<Lanes>, fresh_blocks> chords;
    const size_t n = find_candidates(candidates);
    for (size_t k = 0; k < n; ++k) {
      const size_t i = candidates[k].first_ray;
      chords[k] = Chord<Lanes>(body_, load(rays_.origin, i), load(rays_.direction, i), load(rays_.distance, i));
    }
    const Stepper stepper = stepper_;
    for (size_t k = 0; k < n; ++k) {
      auto& [wanted, i, beam] = candidates[k];
      Chord<Lanes> chord = chords[k];
      if (spans_ != nullptr) chord.clip(load(spans_->from, beam), load(spans_->to, beam));
      wanted = wanted && chord.from < chord.to;
      const auto state = stepper.start(chord);
      fresh_[k] = {state, to_number(Words::counting_from(i)), 0.0, chord.to_closest, chord.per_tau};
    }
    for (size_t k = 0; k < n; ++k) {
      const Mask wanted = candidates[k].wanted && !depart(stepper, fresh_[k], candidates[k]);
      waiting_ |= uint64_t{wanted.bits()} << (k * lane_count);
    }
  }

  /// Gives head starts. Returns the lanes that have nothing left to meet.
  Mask depart(const Stepper& stepper, Block& block, const Candidate& candidate) const {
    if constexpr (std::is_same_v<Stepper, DistanceStepper>) {
      const Departures& from = rays_.departures;
      const size_t i = candidate.first_ray;
      const Mask leaves = from.known ? candidate.wanted && load(from.target, i) == Words(target_) : Mask::first(0);
      if (any(leaves))
        return stepper.depart(block.state, leaves, load(from.rise, i) * block.per_tau,
                              load(from.second_nearest, i));
    }
    return Mask::first(0);
  }

  /// Hits are listed first, since a branch on each ray would be guessed wrong half of the time.
  void retire(std::span<const uint32_t> slots) {
    std::array<uint32_t, Stepper::wave_blocks * lane_count> hits;
    size_t hit_count = 0;
    for (const uint32_t slot : slots) {
      const Block& block = wave_[slot / lane_count];
      const size_t lane = slot % lane_count;
      if (rays_.counts_steps) rays_.steps[block.ray_in(lane)] += step_ - block.first_step.get(lane);
      hits[hit_count] = slot;
      hit_count += Stepper::is_hit(block.state, lane, readings_[slot / lane_count]) ? 1 : 0;
    }
    for (const uint32_t slot : std::span(hits.data(), hit_count)) {
      const Block& block = wave_[slot / lane_count];
      const size_t lane = slot % lane_count;
      const uint32_t ray = block.ray_in(lane);
      rays_.target[ray] = target_;
      if (query_ == Query::any) continue;
      rays_.u[ray] = block.state.side.get(lane);
      const double tau = Stepper::hit(block.state, lane, readings_[slot / lane_count]);
      rays_.distance[ray] = static_cast<float>(max(block.to_closest.get(lane) + tau * block.per_tau.get(lane), 0));
    }
  }

  std::array<Block, Stepper::wave_blocks> wave_;
  std::array<typename Stepper::Reading, Stepper::wave_blocks> readings_;
  std::array<Block, fresh_blocks> fresh_;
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
  uint64_t waiting_ = 0;  ///< The lanes of `fresh_` that are yet to be admitted.
  float step_ = 0;
};

}  // namespace

void march(const Body& body, uint32_t target, Query query, Rays& rays) {
  if (body.atlas) {
    AtlasWavefront(body, target, query, rays).run();
  } else if (body.closed_form == ClosedForm::half_space) {
    intersect_half_space(body, target, rays);
  } else if (body.closed_form == ClosedForm::ball) {
    intersect_ball(body, target, rays);
  } else if (body.program.is_distance) {
    Wavefront<DistanceStepper>(body, target, query, rays).run();
  } else {
    Wavefront<RangeStepper>(body, target, query, rays).run();
  }
}

void narrow(const Body& body, const Beams& beams, Spans& spans) {
  (body.closed_form == ClosedForm::half_space ? narrow_to_half_space : narrow_spans)(body, beams, spans);
}

}  // namespace beltrace::BELTRACE_SIMD
