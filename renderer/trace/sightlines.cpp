#include "trace/sightlines.h"

#include <algorithm>

namespace beltrace {

Sightlines Sightlines::picked(std::span<const uint32_t> beams) const {
  Sightlines result{beams.size(), {}, {}};
  const auto pick = [&](const Column<float>& column) {
    Column<float> values(beams.size() + max_lanes);
    for (size_t i = 0; i < values.size(); ++i)
      values[i] = i < beams.size() ? column[beams[i]] : values[i - beams.size()];
    return values;
  };
  for (const Spans& spans : bodies) {
    if (std::ranges::any_of(beams, [&](uint32_t beam) { return spans.from[beam] < spans.to[beam]; }))
      result.bodies.push_back({spans.body, pick(spans.from), pick(spans.to)});
  }
  result.meets_more.resize(beams.size());
  std::ranges::transform(beams, result.meets_more.begin(),
                         [all = meets_more.data()](uint32_t beam) { return all[beam]; });
  return result;
}

bool Sightlines::meets_anything(size_t beam) const {
  return meets_more[beam] != 0 ||
         std::ranges::any_of(bodies, [&](const Spans& spans) { return spans.from[beam] < spans.to[beam]; });
}

bool Sightlines::meets_anything() const { return !bodies.empty() || any_meets_more(); }

bool Sightlines::any_meets_more() const { return std::ranges::count(meets_more, 1) > 0; }

const Spans* Sightlines::find(uint32_t body) const {
  const auto found = std::ranges::lower_bound(bodies, body, {}, &Spans::body);
  return found != bodies.end() && found->body == body ? &*found : nullptr;
}

}  // namespace beltrace
