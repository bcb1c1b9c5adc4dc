/* VECTOR_WIDTH doubles at once. Every operation is correctly rounded in each lane, so the width changes no
 * bit. This is the only file of the kernel that knows an instruction set. */
#ifndef GPGCD_KERNEL_VECTOR_H
#define GPGCD_KERNEL_VECTOR_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define INLINE static inline __attribute__((always_inline, unused))
#define UNROLLED _Pragma("GCC unroll 9")

#if defined(ISA_AVX512)
#define VECTOR_WIDTH 8
#elif defined(ISA_AVX2)
#define VECTOR_WIDTH 4
#else
#define VECTOR_WIDTH 2
#endif

typedef double reals __attribute__((vector_size(VECTOR_WIDTH * sizeof(double))));
typedef int64_t mask __attribute__((vector_size(sizeof(reals)))); /* -1 where a comparison holds, else 0 */
typedef double reals_in_memory __attribute__((vector_size(sizeof(reals)), aligned(sizeof(double))));

#if defined(ISA_AVX512)
#include <immintrin.h>
INLINE reals splat(double x) { return _mm512_set1_pd(x); }
INLINE reals fused(reals a, reals b, reals c) { return _mm512_fmadd_pd(a, b, c); }
INLINE reals root(reals a) { return _mm512_sqrt_pd(a); }
INLINE bool any(mask m) { return _mm512_movepi64_mask((__m512i)m) != 0; }
#elif defined(ISA_AVX2)
#include <immintrin.h>
INLINE reals splat(double x) { return _mm256_set1_pd(x); }
INLINE reals fused(reals a, reals b, reals c) { return _mm256_fmadd_pd(a, b, c); }
INLINE reals root(reals a) { return _mm256_sqrt_pd(a); }
INLINE bool any(mask m) { return _mm256_movemask_pd((__m256d)m) != 0; }
#elif defined(ISA_NEON)
#include <arm_neon.h>
INLINE reals splat(double x) { return (reals)vdupq_n_f64(x); }
INLINE reals fused(reals a, reals b, reals c) {
  return (reals)vfmaq_f64((float64x2_t)c, (float64x2_t)a, (float64x2_t)b);
}
INLINE reals root(reals a) { return (reals)vsqrtq_f64((float64x2_t)a); }
INLINE bool any(mask m) { return vmaxvq_u32((uint32x4_t)m) != 0; }
#else
INLINE reals splat(double x) { return (reals){x, x}; }
INLINE reals fused(reals a, reals b, reals c) {
  return (reals){fma(a[0], b[0], c[0]), fma(a[1], b[1], c[1])};
}
INLINE reals root(reals a) { return (reals){sqrt(a[0]), sqrt(a[1])}; }
INLINE bool any(mask m) { return (m[0] | m[1]) != 0; }
#endif

/* Keeps gcc from loading a vector again for each multiply-add: factors in lanes outgrow the first cache. */
INLINE reals in_register(reals a) {
#if defined(ISA_AVX512) || defined(ISA_AVX2)
  __asm__("" : "+v"(a));
#endif
  return a;
}

INLINE reals choose(mask m, reals yes, reals no) { return (reals)((m & (mask)yes) | (~m & (mask)no)); }

/* False for NaN. Without an instruction set, gcc 12 can fail on a comparison of whole vectors. */
#if defined(ISA_GENERIC)
INLINE mask less(reals a, reals b) { return (mask){-(int64_t)(a[0] < b[0]), -(int64_t)(a[1] < b[1])}; }
#else
INLINE mask less(reals a, reals b) { return (mask)(a < b); }
#endif

INLINE reals larger(reals a, reals b) { return choose(less(a, b), b, a); }
INLINE mask all_lanes(void) { return ~(mask){0}; }
INLINE reals absolute(reals a) { return (reals)((mask)a & INT64_MAX); }

INLINE mask first_lanes(int count) {
  static const int64_t ramp[16] = {-1, -1, -1, -1, -1, -1, -1, -1};
  mask lanes;
  memcpy(&lanes, ramp + 8 - count, sizeof lanes);
  return lanes;
}

INLINE reals load_reals(const double *from) { return *(const reals_in_memory *)from; }
INLINE void store_reals(double *to, reals x) { *(reals_in_memory *)to = x; }

/* The first `count` lanes, where that may be fewer than all. The others load as 0. */
INLINE reals load_some(const double *from, int count) {
  if (__builtin_expect(count >= VECTOR_WIDTH, 1))
    return load_reals(from);
#if defined(ISA_AVX512)
  return _mm512_maskz_loadu_pd((__mmask8)(count > 0 ? (1U << count) - 1 : 0), from);
#elif defined(ISA_AVX2)
  return _mm256_maskload_pd(from, (__m256i)first_lanes(count > 0 ? count : 0));
#else
  reals x = {0};
  for (int lane = 0; lane < count; lane++)
    x[lane] = from[lane];
  return x;
#endif
}

INLINE void store_some(double *to, int count, reals x) {
  if (__builtin_expect(count >= VECTOR_WIDTH, 1)) {
    store_reals(to, x);
    return;
  }
#if defined(ISA_AVX512)
  _mm512_mask_storeu_pd(to, (__mmask8)(count > 0 ? (1U << count) - 1 : 0), x);
#else
  /* A loop up to `count` becomes a call of memcpy, about whose bounds gcc 16 warns. */
  for (int lane = 0; lane < VECTOR_WIDTH - 1; lane++)
    if (lane < count)
      to[lane] = x[lane];
#endif
}

#endif
