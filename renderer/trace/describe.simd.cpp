#include <algorithm>

#include "trace/hit_refiner.h"

namespace beltrace::BELTRACE_SIMD {
namespace {

constexpr size_t batch_blocks = 64 / lane_count;

/// A register of hits. A short one repeats its last ray.
struct Hits {
  Words rays;
  Points position, direction;
  Lanes distance, side;

  Hits() = default;
  Hits(const Rays& all, std::span<const uint32_t> listed) {
    std::array<uint32_t, lane_count> padded;
    for (size_t i = 0; i < lane_count; ++i) padded[i] = listed[std::min(i, listed.size() - 1)];
    rays = hn::LoadU(WordTag(), padded.data());
    const bool in_a_row = padded.back() - padded.front() == lane_count - 1 && listed.size() >= lane_count;
    const auto pick = [&](const Column<float>& c) {
      return in_a_row ? load(c, padded[0]) : gather(c.data(), rays);
    };
    direction = {pick(all.direction.x), pick(all.direction.y), pick(all.direction.z)};
    distance = pick(all.distance);
    side = pick(all.u);
    position = Points{pick(all.origin.x), pick(all.origin.y), pick(all.origin.z)} + direction * distance;
  }
};

void record(const Body& body, const Hits& hits, size_t count, const Dual<Lanes>& value, const Tag<Lanes>& tag,
            Surfaces& surfaces) {
  // Scaled before it is squared: near a pole a formula's gradient is huge. At a singular point there is none.
  const Points gradient = body.to_local.pull_back(value.gradient);
  const Lanes steepest = largest(abs(gradient));
  const Mask regular =
      steepest > budget::tiny && abs(gradient.x) + abs(gradient.y) + abs(gradient.z) < budget::huge_gradient;
  const Points scaled = select(regular, gradient / steepest, -hits.direction);
  const Lanes scaled_length = length(scaled);
  const Points normal = scaled / scaled_length;

  // A step of Newton's method leaves only rounding error, so the margin can be far below the tolerance.
  const Lanes local_length = length(value.gradient / steepest);
  const Lanes unit = select(regular, min(local_length / scaled_length, body.unit), body.unit);  // Along the normal.
  const Lanes delta = unit * body.delta;
  const Lanes limit = hits.distance * budget::point + delta * (2 * budget::slack);
  const Lanes steepness = steepest * scaled_length;
  const Lanes height = select(regular, clamp(value.value / steepness, -limit, limit), 0.0);
  const Points position = body.is_smooth ? hits.position - normal * height : hits.position;
  const Lanes rounding =
      (largest(abs(position)) + body.size * body.unit) * budget::point + unit * (budget::clearance * body.size);
  const Lanes margin =
      body.is_smooth ? rounding : rounding + hits.distance * budget::along_ray + delta * budget::rough_clearance;
  const Lanes second_nearest =
      select(regular && (abs(height) + margin) * body.squeeze < body.start_offset, tag.second_nearest, 0.0);

  const auto rays = hits.rays.values();
  const auto parts = to_index(tag.part).values();
  const bool in_a_row = count == lane_count && rays.back() - rays.front() == lane_count - 1;
  if (in_a_row) {
    store(surfaces.position, rays[0], position);
    store(surfaces.normal, rays[0], normal);
    store(surfaces.shading_normal, rays[0], normal);
    store(surfaces.margin, rays[0], margin);
    store(surfaces.steepness, rays[0], steepness);
    store(surfaces.second_nearest, rays[0], second_nearest);
  }
  for (size_t lane = 0; lane < count; ++lane) {
    const uint32_t ray = rays[lane];
    if (!in_a_row) {
      surfaces.position.set(ray, lane_of(position, lane));
      surfaces.normal.set(ray, lane_of(normal, lane));
      surfaces.shading_normal.set(ray, lane_of(normal, lane));
      surfaces.margin[ray] = margin.get(lane);
      surfaces.steepness[ray] = steepness.get(lane);
      surfaces.second_nearest[ray] = second_nearest.get(lane);
    }
    const Part& part = body.program.parts[parts[lane]];
    surfaces.material[ray] = body.materials[tag.side.get(lane) < 0 ? part.back : part.front];
    if (!part.textured) continue;
    const Vec local = lane_of(tag.local, lane);
    const Vec2<double> uv = part.solid.uv(local);
    surfaces.rest.set(ray, part.to_texture.point(local));
    surfaces.attributes[ray].uv = {static_cast<float>(uv.x), static_cast<float>(uv.y)};
  }
}

}  // namespace

void describe(const Body& body, const Rays& rays, std::span<const uint32_t> hits, Surfaces& surfaces) {
  const auto blocks_for = [](size_t n) { return std::min(batch_blocks, (n + lane_count - 1) / lane_count); };
  Evaluator<Dual<Lanes>> field(body.program, blocks_for(hits.size()));
  HitRefiner refiner(body);
  std::array<Hits, batch_blocks> batch;
  while (!hits.empty()) {
    const size_t blocks = blocks_for(hits.size());
    for (size_t i = 0; i < blocks; ++i) {
      batch[i] = Hits(rays, hits.subspan(i * lane_count));
      field.input()[i] = Dual<Lanes>::coordinates(body.local_point(batch[i].position));
    }
    const Dual<Lanes>* values = field.run(blocks);
    for (size_t i = 0; i < blocks; ++i) {
      const size_t count = std::min(lane_count, hits.size());
      Hits& these = batch[i];
      HitRefiner::Place place{these.position, values[i], field.tags()[i]};
      if (!body.program.is_estimate)
        refiner.refine(place, these.direction, these.distance,
                       body.closed_form == ClosedForm::none ? these.side : 0.0);
      these.position = place.position;
      record(body, these, count, place.value, place.tag, surfaces);
      hits = hits.subspan(count);
    }
  }
}

}  // namespace beltrace::BELTRACE_SIMD
