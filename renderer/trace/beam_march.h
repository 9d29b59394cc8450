// Proofs that a whole beam is outside a body. Stopping early is always safe: it only leaves the rays more to do.
#pragma once

#include "field/evaluator.h"
#include "field/union_grid_search.h"
#include "trace/chord.h"
#include "trace/slab_walk.h"
#include "trace/step_bound.h"

namespace beltrace::BELTRACE_SIMD {

/// In the body's space, the points within `radius` of closest + τ · direction. It is clear up to τ = `from`.
struct Rod {
  Points closest, direction;
  Lanes radius, from, to;

  Rod reversed() const { return {closest, -direction, radius, -to, -from}; }
};

/// Sphere tracing of a field less the most that the rod's width can make of it. A step across the rod changes
/// r² by at most 2 · radius · (miss + radius), and the shells move its image by `rate` times half of that.
class DistanceProof {
 public:
  using Number = Lanes;

  DistanceProof(const Body& body, const Rod& rod)
      : speed_bound_(&body.program.speed_bound), step_bound_(*speed_bound_, length_squared(rod.closest)) {
    const Lanes miss = length(rod.closest);
    const Lanes lever = select(miss - rod.radius < speed_bound_->outer_radius,
                               min(miss + rod.radius, speed_bound_->outer_radius), 0.0);
    reach_ = rod.radius * (1.0 + lever * speed_bound_->rate) + body.delta;
  }

  static Points point(const Rod& rod) { return rod.closest + rod.direction * rod.from; }

  /// Returns the lanes that are worth another step.
  Mask advance(Rod& rod, Lanes value, Mask active) const {
    const Lanes room = value - reach_;
    const Mask moves = active && room > 0.0;
    rod.from = select(moves, rod.from + step_bound_.strides(*speed_bound_, rod.from, room, 0).clear, rod.from);
    return moves && room > reach_ * 0.1;
  }

 private:
  const SpeedBound* speed_bound_;
  StepBound<Lanes> step_bound_;
  Lanes reach_;
};

/// The range of the field over one piece of the rod after another.
class RangeProof {
 public:
  using Number = AffineForm<Lanes>;

  RangeProof(const Body& body, const Rod& rod)
      : piece_(min((rod.to - rod.from) * 0.25, 0.15 * body.size)), shortest_(max(rod.radius * 1.5, body.delta)) {}

  Vec3<Number> point(const Rod& rod) const {
    const Points slope = rod.direction * (piece_ * 0.5);
    const Points centre = rod.closest + rod.direction * rod.from + slope;
    return {{centre.x, slope.x, rod.radius}, {centre.y, slope.y, rod.radius}, {centre.z, slope.z, rod.radius}};
  }

  Mask advance(Rod& rod, const Number& value, Mask active) {
    const Mask clear = active && value.low() > abs(value.centre) * budget::point;
    rod.from = select(clear, rod.from + piece_, rod.from);
    piece_ = piece_ * select(clear, Lanes(1.5), 0.4);
    return clear || (active && piece_ > shortest_);
  }

 private:
  Lanes piece_, shortest_;
};

/// Moves each rod's `from` on, as far as the proof goes.
template <class Proof>
void prove_clear(const Body& body, std::vector<Rod>& rods) {
  constexpr int most_steps = 200;
  struct Going {
    Rod* rod;
    Proof proof;
    Mask active;
  };
  std::vector<Going> going;
  for (Rod& rod : rods) {
    if (any(rod.from < rod.to)) going.push_back({&rod, Proof(body, rod), rod.from < rod.to});
  }
  Evaluator<typename Proof::Number> field(body.program, going.size());
  for (int step = 0; step < most_steps && !going.empty(); ++step) {
    for (size_t i = 0; i < going.size(); ++i) field.input()[i] = going[i].proof.point(*going[i].rod);
    const auto* value = field.run(going.size());
    for (auto& [rod, proof, active] : going) {
      active = proof.advance(*rod, *value++, active);
      active = active && rod->from < rod->to;
    }
    std::erase_if(going, [](const Going& these) { return !any(these.active); });
  }
}

/// Moves each rod's `from` on to the first cell that it meets.
inline void pass_empty_space(const Body& body, std::vector<Rod>& rods) {
  SlabWalk walk;
  for (Rod& rod : rods) {
    (rod.from < rod.to).each([&](size_t lane) {
      walk.aim(lane_of(rod.closest, lane).as<float>(), lane_of(rod.direction, lane).as<float>(),
               rod.radius.get(lane));
      rod.from.set(lane, walk.first_item(body.atlas->tree, rod.from.get(lane), rod.to.get(lane)));
    });
  }
}

/// From both ends.
inline void trim(const Body& body, std::vector<Rod>& rods) {
  // A twist's bound holds only within the body's bounds, which a rod leaves. An estimate proves nothing,
  // and a carving's rays cost less than its field does.
  const bool by_distance = body.program.is_distance && body.program.speed_bound.axial == 0;
  for (int end = 0; end < 2 && !body.program.is_estimate && !body.carving; ++end) {
    (body.atlas    ? pass_empty_space
     : by_distance ? prove_clear<DistanceProof>
                   : prove_clear<RangeProof>)(body, rods);
    for (Rod& rod : rods) rod = rod.reversed();
  }
}

/// A ray's point is within the rod's radius of the axis's, so its foot on the axis may be that much before or
/// beyond.
inline void narrow_spans(const Body& body, const Beams& beams, Spans& spans) {
  struct Placing {
    size_t first;
    Lanes to_closest, per_tau;
  };
  std::vector<Rod> rods;
  std::vector<Placing> placings;
  for (size_t i = 0; i < beams.size; i += lane_count) {
    const Points origin = load(beams.origin, i);
    auto [near, far] = beams.range_of_ball(length(body.in_world.centre.as<Lanes>() - origin), body.in_world.radius);
    near = max(near, load(spans.from, i));
    far = min(far, load(spans.to, i));
    const Mask wanted = Mask::first(beams.size - i) && near < far;
    store(spans.to, i, 0.0);
    if (!any(wanted)) continue;
    const Lanes radius = beams.widest(near, far, load(beams.sharp, i)) * body.squeeze + budget::bounds * body.size;
    Chord<Lanes> chord(body, origin, load(beams.direction, i), far, radius);
    chord.clip(near, far, radius);
    rods.push_back({chord.closest, chord.direction, radius, chord.from, select(wanted, chord.to, chord.from)});
    placings.push_back({i, chord.to_closest, chord.per_tau});
  }
  trim(body, rods);
  for (size_t k = 0; k < rods.size(); ++k) {
    const Rod& rod = rods[k];
    const auto& [i, to_closest, per_tau] = placings[k];
    store(spans.from, i, max(to_closest + (rod.from - rod.radius) * per_tau, 0.0) * (1 - beams.stretch));
    store(spans.to, i,
          select(rod.from < rod.to, (to_closest + (rod.to + rod.radius) * per_tau) * (1 + beams.stretch), 0.0));
  }
}

/// A beam misses a plane if it starts clear of it, and draws away faster than it widens.
inline void narrow_to_half_space(const Body& body, const Beams& beams, Spans& spans) {
  const double steepest = length(body.to_closed_form.rows.z);
  for (size_t i = 0; i < beams.size; i += lane_count) {
    const Lanes height = body.to_closed_form.point(load(beams.origin, i)).z;
    const Lanes rise = body.to_closed_form.vector(load(beams.direction, i)).z * sign(height);
    const Mask misses =
        abs(height) > (beams.base + beams.lens) * steepest + budget::point * abs(body.to_closed_form.offset.z) &&
        rise > (beams.spread + beams.lens / load(beams.sharp, i)) * steepest;
    store(spans.to, i, select(misses, 0.0, load(spans.to, i)));
  }
}

}  // namespace beltrace::BELTRACE_SIMD
