// Embree 3 and 4 under one set of names. No other file knows the difference.
#pragma once

#if BELTRACE_EMBREE >= 4
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

namespace beltrace {

#if BELTRACE_EMBREE >= 4

/// What a query hands to the callbacks of a user geometry. Derive from it to hand them more.
struct EmbreeQuery : RTCRayQueryContext {
  EmbreeQuery() { rtcInitRayQueryContext(this); }

  void intersect(RTCScene scene, RTCRayHit& found) {
    RTCIntersectArguments arguments;
    rtcInitIntersectArguments(&arguments);
    arguments.context = this;
    rtcIntersect1(scene, &found, &arguments);
  }
  void occlude(RTCScene scene, RTCRay& ray) {
    RTCOccludedArguments arguments;
    rtcInitOccludedArguments(&arguments);
    arguments.context = this;
    rtcOccluded1(scene, &ray, &arguments);
  }
};

#else

struct EmbreeQuery : RTCIntersectContext {
  EmbreeQuery() { rtcInitIntersectContext(this); }

  void intersect(RTCScene scene, RTCRayHit& found) { rtcIntersect1(scene, this, &found); }
  void occlude(RTCScene scene, RTCRay& ray) { rtcOccluded1(scene, this, &ray); }
};

#endif

}  // namespace beltrace
