// Which compiled copy of the kernels runs. Every copy gives the same bits.
#pragma once

#include <cstddef>

// Best first. Each NAME has a Highway namespace N_NAME; Kernels.cmake builds the same list.
#ifdef __x86_64__
#define GLREEL_SIMD_TARGETS(X) X(AVX2) X(SSE4) X(SSSE3)
#else
#define GLREEL_SIMD_TARGETS(X) X(NEON)
#endif

namespace glreel::raster {

// The most 32-bit lanes that any target has.
inline constexpr int max_lanes = 8;

// A position in GLREEL_SIMD_TARGETS.
std::size_t selected_simd_target();

}  // namespace glreel::raster

// The fuzzers' build has only the last one.
#if defined(__x86_64__) && defined(GLREEL_ONE_SIMD_TARGET)
#undef GLREEL_SIMD_TARGETS
#define GLREEL_SIMD_TARGETS(X) X(SSSE3)
#endif
