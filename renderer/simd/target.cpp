#include "simd/target.h"

#include <hwy/targets.h>

#include <string>

#include "beltrace/error.h"

namespace beltrace {

std::vector<Simd> supported_simd() {
#ifdef __x86_64__
  const auto targets = hwy::SupportedTargets();
  std::vector<Simd> supported;
  if ((targets & HWY_AVX3) != 0) supported.push_back(Simd::avx512);
  if ((targets & HWY_AVX2) != 0) supported.push_back(Simd::avx2);
  if (static_cast<bool>(__builtin_cpu_supports("sse4.2"))) supported.push_back(Simd::sse4);
  return supported;
#else
  return {Simd::sse4};
#endif
}

Simd choose_simd(std::string_view name) {
  std::string names = "auto";
  for (const Simd target : supported_simd()) {
    if (name == "auto" || name == name_of(target)) return target;
    names += ", " + std::string(name_of(target));
  }
  if (name == "auto") throw Error("this processor lacks SSE4.2, the least that beltrace needs");
  throw InputError("this processor has no SIMD target '" + std::string(name) + "'; choose one of " + names);
}

std::string_view name_of(Simd target) {
#ifdef __x86_64__
  return target == Simd::avx512 ? "avx512" : target == Simd::avx2 ? "avx2" : "sse4";
#else
  return target == Simd::sse4 ? "native" : "";
#endif
}

}  // namespace beltrace
