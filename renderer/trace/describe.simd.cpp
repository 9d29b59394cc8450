#include <algorithm>
#include <optional>

#include "mesh/texture_place.h"
#include "trace/chart_face.h"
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

/// What a register of hits adds to Surfaces.
struct Found {
  Points position, normal;
  Lanes margin, steepness, second_nearest;
};

Found on_field(const Body& body, const Hits& hits, const Dual<Lanes>& value, const Tag<Lanes>& tag) {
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
  const Lanes margin = max(
      body.is_smooth ? rounding : rounding + hits.distance * budget::along_ray + delta * budget::rough_clearance,
      body.least_margin);
  const Lanes second_nearest =
      select(regular && (abs(height) + margin) * body.squeeze < body.start_offset, tag.second_nearest, 0.0);

  return {position, normal, margin, steepness, second_nearest};
}

/// `material(n)` is the world's number for the program's.
template <class Material>
void record(const Program& program, const Material& material, const Hits& hits, size_t count, const Found& found,
            const Tag<Lanes>& tag, Surfaces& surfaces) {
  const auto& [position, normal, margin, steepness, second_nearest] = found;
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
    const Part& part = program.parts[parts[lane]];
    surfaces.material[ray] = material(tag.side.get(lane) < 0 ? part.back : part.front);
    if (!part.textured) continue;
    const TexturePlace place = texture_place(part, lane_of(tag.local, lane), tag.side.get(lane) < 0);
    surfaces.rest.set(ray, place.rest);
    surfaces.attributes[ray] = place.attributes;
  }
}

size_t blocks_for(size_t hits) { return std::min(batch_blocks, (hits + lane_count - 1) / lane_count); }

/// A hit is left where it is, since another part of the image may lie just over its own.
Found on_chart(const Body& body, const Hits& hits, const Points& local_normal, Lanes clearance) {
  const Lanes greatest = largest(abs(local_normal));
  const Mask regular = greatest > budget::tiny;
  const Points gradient = body.to_local.pull_back(normalize(local_normal / greatest));
  const Lanes unit = select(regular, reciprocal(length(gradient)), body.unit);  // Along the normal.
  const Lanes margin = (largest(abs(hits.position)) + body.size * body.unit) * budget::point +
                       hits.distance * budget::along_ray + unit * (clearance + budget::clearance * body.size);
  return {hits.position, select(regular, gradient * unit, -hits.direction), margin, 0.0, 0.0};
}

void describe_page(const Body& body, const Atlas::Page& page, const Rays& rays, std::span<const uint32_t> hits,
                   Surfaces& surfaces) {
  Evaluator<Dual<Lanes>> field(page.program, blocks_for(hits.size()));
  std::array<Hits, batch_blocks> batch;
  std::array<Vec3<Dual<Lanes>>, batch_blocks> images;
  std::array<Points, batch_blocks> inward, feet;
  std::array<std::optional<ChartFace>, batch_blocks> faces;
  while (!hits.empty()) {
    const size_t blocks = blocks_for(hits.size());
    for (size_t i = 0; i < blocks; ++i) {
      const Hits& these = batch[i] = Hits(rays, hits.subspan(i * lane_count));
      feet[i] = {these.side, gather(rays.v.data(), these.rays), gather(rays.w.data(), these.rays)};
      images[i] = field.input()[i] = Dual<Lanes>::coordinates(feet[i]);
      const Mask from_inside = (gather(rays.triangle.data(), these.rays) & Words(1U)) == Words(1U);
      inward[i] =
          normalize(body.turned(body.before_turn.vector(these.direction))) * select(from_inside, -1.0, Lanes(1.0));
    }
    page.mapping.apply(std::span(images.data(), blocks));
    const Dual<Lanes>* values = field.run(blocks);
    for (size_t i = 0; i < blocks; ++i)
      feet[i] = faces[i].emplace(feet[i], images[i], values[i], field.tags()[i], inward[i]).foot();
    page.mapping.apply(std::span(feet.data(), blocks));
    for (size_t i = 0; i < blocks; ++i) {
      const size_t count = std::min(lane_count, hits.size());
      const Lanes rounding = body.atlas->item(gather(rays.triangle.data(), batch[i].rays) >> 1U).rounding;
      const Lanes astray = length(plain_point(images[i]) - body.local_point(batch[i].position));
      const Lanes delta = max(Lanes(body.delta), rounding * 4.0);
      const auto [normal, tag] = faces[i]->settle(page, body.delta, feet[i], delta * budget::slack + astray);
      record(
          page.program, [&](uint32_t n) { return body.materials[page.materials[n]]; }, batch[i], count,
          on_chart(body, batch[i], normal, delta * budget::rough_clearance + astray), tag, surfaces);
      hits = hits.subspan(count);
    }
  }
}

void describe_charts(const Body& body, const Rays& rays, std::span<const uint32_t> hits, Surfaces& surfaces) {
  const Atlas& atlas = *body.atlas;
  if (atlas.pages.size() == 1) return describe_page(body, atlas.pages[0], rays, hits, surfaces);
  std::vector<std::vector<uint32_t>> by_page(atlas.pages.size());
  for (const uint32_t ray : hits)
    by_page[static_cast<size_t>(atlas.item(rays.triangle[ray] / 2).page)].push_back(ray);
  for (size_t i = 0; i < by_page.size(); ++i) {
    if (!by_page[i].empty()) describe_page(body, atlas.pages[i], rays, by_page[i], surfaces);
  }
}

void smooth_normals(const Body& body, const Hits& hits, size_t count, const Found& found, Surfaces& surfaces) {
  Evaluator<Dual<Lanes>> field(body.program, 1, Tagging::shading);
  const Points smooth =
      normalize(body.to_local.pull_back(field(Dual<Lanes>::coordinates(body.local_point(hits.position))).gradient));
  (Mask::first(count) && dot(smooth, found.normal) > 0.5).each([&](size_t lane) {
    surfaces.shading_normal.set(hits.rays.values()[lane], lane_of(smooth, lane));
  });
}

}  // namespace

void describe(const Body& body, const Rays& rays, std::span<const uint32_t> hits, Surfaces& surfaces) {
  if (body.atlas) return describe_charts(body, rays, hits, surfaces);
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
      const Found found = on_field(body, these, place.value, place.tag);
      record(
          body.program, [&](uint32_t n) { return body.materials[n]; }, these, count, found, place.tag, surfaces);
      if (body.program.has_smooth_meshes) smooth_normals(body, these, count, found, surfaces);
      hits = hits.subspan(count);
    }
  }
}

}  // namespace beltrace::BELTRACE_SIMD
