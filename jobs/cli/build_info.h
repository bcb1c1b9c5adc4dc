/* What this program was built from, for --version and a result's provenance. */
#ifndef GPGCD_CLI_BUILD_INFO_H
#define GPGCD_CLI_BUILD_INFO_H

typedef struct {
  const char *version;
  const char *commit; /* with "-dirty" after uncommitted changes; "unknown" where nothing records it */
  const char *compiler;
  const char *flags;
} build_info;

extern const build_info this_build;

#endif
