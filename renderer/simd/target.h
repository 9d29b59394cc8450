// Choosing an instruction set at run time.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace beltrace {

enum class Simd : uint8_t { avx512, avx2, sse4, neon };

/// The targets that this processor runs, best first.
std::vector<Simd> supported_simd();

/// The target with this name, or the best for "auto". Throws InputError if it is unknown or unsupported.
Simd choose_simd(std::string_view name = "auto");

std::string_view name_of(Simd target);

}  // namespace beltrace

// Declares a function that *.simd.cpp defines once for each target, and defines `name##_for(Simd)` to pick one.
// NOLINTBEGIN(bugprone-macro-parentheses)
#ifdef __x86_64__
#define BELTRACE_PER_TARGET(Signature, name)                                                       \
  namespace avx512 {                                                                               \
  Signature name;                                                                                  \
  }                                                                                                \
  namespace avx2 {                                                                                 \
  Signature name;                                                                                  \
  }                                                                                                \
  namespace sse4 {                                                                                 \
  Signature name;                                                                                  \
  }                                                                                                \
  inline Signature* name##_for(Simd target) {                                                      \
    return target == Simd::avx512 ? avx512::name : target == Simd::avx2 ? avx2::name : sse4::name; \
  }
#else
#define BELTRACE_PER_TARGET(Signature, name) \
  namespace neon {                           \
  Signature name;                            \
  }                                          \
  inline Signature* name##_for(Simd) { return neon::name; }
#endif
// NOLINTEND(bugprone-macro-parentheses)
