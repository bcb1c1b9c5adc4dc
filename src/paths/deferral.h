/* Problems that a call sets aside, for the program to solve alone or on all its ranks. */
#ifndef GPGCD_PATHS_DEFERRAL_H
#define GPGCD_PATHS_DEFERRAL_H

#include <stdbool.h>

/* The status of such a problem. Its other results are NaN and -1. */
enum { STATUS_DEFERRED = -1 };

typedef struct {
  int degree;       /* negative, the default, to defer nothing */
  bool for_sharing; /* defer only what ranks can share */
  double seconds;   /* above 0, also defer a problem whose counted work passes about this */
} dense_deferral;

#endif
