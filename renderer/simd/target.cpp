#include "simd/target.h"

#include <hwy/targets.h>

#include <array>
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
  return {Simd::neon};
#endif
}

Simd choose_simd(std::string_view name) {
  std::string names = "auto";
  for (const Simd target : supported_simd()) {
    const bool older_name = target == Simd::neon && name == "native";
    if (name == "auto" || name == name_of(target) || older_name) return target;
    names += ", " + std::string(name_of(target));
  }
  if (name == "auto") throw Error("this processor lacks SSE4.2, the least that beltrace needs");
  throw InputError("this processor has no SIMD target '" + std::string(name) + "'; choose one of " + names);
}

std::string_view name_of(Simd target) {
  return std::array{"avx512", "avx2", "sse4", "neon"}.at(static_cast<size_t>(target));
}

}  // namespace beltrace
