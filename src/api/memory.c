/* How much memory the host's limits leave, from Linux's files where there are any. */
#include "api/program.h"

#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LONGEST_PATH = 4096 };

double number_in_file(const char *path, const char *label) {
  FILE *file = fopen(path, "re");
  double number = INFINITY;
  char line[256];
  while (file && isinf(number) && fgets(line, sizeof line, file))
    if (strncmp(line, label, strlen(label)) == 0) {
      char *start = line + strlen(label), *end = NULL;
      const double value = strtod(start, &end);
      number = end > start ? value : number;
    }
  if (file)
    (void)fclose(file);
  return number;
}

/* Any cgroup on the way up to the root may hold the limit. */
static double least_on_the_way_up(const char *root, char *group, const char *name) {
  double least = INFINITY;
  for (char *end = group + strcspn(group, "\n"); end; end = strrchr(group, '/')) {
    *end = '\0';
    char path[2 * LONGEST_PATH];
    (void)snprintf(path, sizeof path, "%s%s/%s", root, group, name);
    least = fmin(least, number_in_file(path, ""));
  }
  return least;
}

static double cgroup_limit(void) {
  static const char version_1[] = ":memory:", version_2[] = "0::";
  FILE *file = fopen("/proc/self/cgroup", "re");
  double least = INFINITY;
  char line[LONGEST_PATH];
  while (file && fgets(line, sizeof line, file)) {
    char *controller = strstr(line, version_1);
    if (controller)
      least = fmin(least, least_on_the_way_up("/sys/fs/cgroup/memory", controller + strlen(version_1),
                                              "memory.limit_in_bytes"));
    else if (strncmp(line, version_2, strlen(version_2)) == 0)
      least = fmin(least, least_on_the_way_up("/sys/fs/cgroup", line + strlen(version_2), "memory.max"));
  }
  if (file)
    (void)fclose(file);
  return least;
}

/* Slurm writes 0 for "all there is". */
static double positive_in(const char *variable, double otherwise) {
  const char *text = getenv(variable);
  const double value = text ? strtod(text, NULL) : 0;
  return value > 0 ? value : otherwise;
}

static double slurm_limit(int ranks_on_host) {
  const double cpus =
      positive_in("SLURM_CPUS_ON_NODE", ranks_on_host * positive_in("SLURM_CPUS_PER_TASK", 1));
  return 0x1p20 * positive_in("SLURM_MEM_PER_NODE", cpus * positive_in("SLURM_MEM_PER_CPU", INFINITY));
}

double allotted_memory(int processes_on_host) { return fmin(cgroup_limit(), slurm_limit(processes_on_host)); }

/* Reading the files takes longer than a small solve, so it is done once. */
size_t default_memory_limit(void) {
  static _Atomic size_t known;
  if (known == 0) {
    const double machine = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    known =
        (size_t)fmax(1, fmin(fmin(machine > 0 ? machine : INFINITY, cgroup_limit()), (double)(SIZE_MAX / 4)));
  }
  return (size_t)fmax(1, 0.75 * fmin((double)known, slurm_limit(1)));
}
