/* The end of a descent: held coefficients are met by raising their penalty, and an exact H gets its last
 * digits. */
#ifndef GPGCD_METHODS_FINISH_H
#define GPGCD_METHODS_FINISH_H

#include "paths/path.h"

void finish_descents(solver_core *solver, task_list tasks);

#endif
