#include "dispatch.h"

#include <string.h>

#define DECLARE_KERNELS(isa)                                                                                 \
  extern const kernel kernel_##isa##_real_lanes, kernel_##isa##_real_lone, kernel_##isa##_complex_lanes,     \
      kernel_##isa##_complex_lone
#define KERNELS(isa)                                                                                         \
  {                                                                                                          \
    {&kernel_##isa##_real_lanes, &kernel_##isa##_real_lone},                                                 \
        {&kernel_##isa##_complex_lanes, &kernel_##isa##_complex_lone},                                       \
  }

DECLARE_KERNELS(generic);
static bool always(void) { return true; }

#ifdef GPGCD_X86_KERNELS
DECLARE_KERNELS(avx2);
DECLARE_KERNELS(avx512);
static bool has_avx2(void) { return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"); }
static bool has_avx512(void) {
  return has_avx2() && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
}
#endif

static const instruction_set fastest_first[] = {
#ifdef GPGCD_X86_KERNELS
    {"avx512", has_avx512, KERNELS(avx512)},
    {"avx2", has_avx2, KERNELS(avx2)},
#endif
    {"generic", always, KERNELS(generic)}};

const instruction_set *choose_instruction_set(const char *name) {
  for (size_t i = 0; i < sizeof fastest_first / sizeof *fastest_first; i++)
    if ((!name || !*name || strcmp(name, fastest_first[i].name) == 0) && fastest_first[i].runs_here())
      return &fastest_first[i];
  return NULL;
}
