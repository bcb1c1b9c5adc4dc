#include "pipeline/worker/memory.h"

#include "api/program.h"

#include <malloc.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/resource.h>

static const double kibibyte = 1024, mebibyte = 1024 * 1024;

/* A rank measures about 30 MB idle, and its chunks and BLAS's buffers add up to 60. A small limit is split in
 * proportion instead, so that small pairs still fit it. */
static const double reserve_bytes = 96.0 * 1024 * 1024, reserve_share = 0.25;

/* The rest of a host is for the page cache that the results pass through, and for the launcher. */
static const double usable_share = 0.9;

/* Address space that is mapped later and hardly touched: a thread's stack and heap, and BLAS's buffers. */
static const double mapped_later = 384.0 * 1024 * 1024;

static double left_under(rlim_t limit, const char *usage_label) {
  const double used = kibibyte * number_in_file("/proc/self/status", usage_label);
  if (limit == RLIM_INFINITY)
    return INFINITY;
  const double left = (double)limit - (isfinite(used) ? used : 0);
  return fmax(fmax(left - mapped_later, left * reserve_share), mebibyte);
}

void memory_spare_address_space(void) {
#ifdef M_ARENA_MAX
  struct rlimit space;
  if (getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY)
    (void)mallopt(M_ARENA_MAX, 1);
#endif
}

size_t memory_for_each(int ranks_on_host) {
  struct rlimit space = {RLIM_INFINITY, RLIM_INFINITY}, data = space;
  (void)getrlimit(RLIMIT_AS, &space);
  (void)getrlimit(RLIMIT_DATA, &data);
  const double machine = kibibyte * number_in_file("/proc/meminfo", "MemAvailable:");
  const double host = fmin(machine, allotted_memory(ranks_on_host));
  const double process = fmin(left_under(space.rlim_cur, "VmSize:"), left_under(data.rlim_cur, "VmData:"));
  const double bytes = fmin(fmin(usable_share * host / ranks_on_host, process), (double)(SIZE_MAX / 4));
  return (size_t)(mebibyte * fmax(1, floor(bytes / mebibyte)));
}

size_t memory_for_solver(size_t per_rank) {
  return per_rank - (size_t)fmin(reserve_bytes, reserve_share * (double)per_rank);
}

double memory_for_rank(double for_solver) {
  return fmin(for_solver + reserve_bytes, for_solver / (1 - reserve_share));
}

size_text spell_size(double bytes) {
  const char *unit = "KMGT";
  double amount = bytes / kibibyte;
  for (; amount >= kibibyte && unit[1]; unit++)
    amount /= kibibyte;
  size_text size;
  (void)snprintf(size.text, sizeof size.text, "%.10g%c", ceil(10 * amount) / 10, *unit);
  return size;
}
