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
  void intersect(RTCScene scene, const int* valid, RTCRayHit8& found, bool coherent) {
    RTCIntersectArguments arguments;
    rtcInitIntersectArguments(&arguments);
    arguments.context = this;
    arguments.flags = coherent ? RTC_RAY_QUERY_FLAG_COHERENT : RTC_RAY_QUERY_FLAG_INCOHERENT;
    rtcIntersect8(valid, scene, &found, &arguments);
  }
  void occlude(RTCScene scene, const int* valid, RTCRay8& rays) {
    RTCOccludedArguments arguments;
    rtcInitOccludedArguments(&arguments);
    arguments.context = this;
    rtcOccluded8(valid, scene, &rays, &arguments);
  }
};

#else

struct EmbreeQuery : RTCIntersectContext {
  EmbreeQuery() { rtcInitIntersectContext(this); }

  void intersect(RTCScene scene, RTCRayHit& found) { rtcIntersect1(scene, this, &found); }
  void occlude(RTCScene scene, RTCRay& ray) { rtcOccluded1(scene, this, &ray); }
  void intersect(RTCScene scene, const int* valid, RTCRayHit8& found, bool coherent) {
    flags = coherent ? RTC_INTERSECT_CONTEXT_FLAG_COHERENT : RTC_INTERSECT_CONTEXT_FLAG_INCOHERENT;
    rtcIntersect8(valid, scene, this, &found);
  }
  void occlude(RTCScene scene, const int* valid, RTCRay8& rays) { rtcOccluded8(valid, scene, this, &rays); }
};

#endif

}  // namespace beltrace
