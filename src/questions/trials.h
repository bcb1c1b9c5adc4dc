/* A trial is one degree of a search among several, which share their problem's work. */
#ifndef GPGCD_QUESTIONS_TRIALS_H
#define GPGCD_QUESTIONS_TRIALS_H

#include "methods/methods.h"

/* Takes each trial on with its share of the work. The list keeps its order. */
void advance_trials(solver_core *solver, task_list trials, task_stage stage,
                    bool (*is_promising)(const task *));

/* Far below N's second singular value, every nearer answer would have much the same cofactors. */
static inline bool may_have_nearer_minimum(const task *trial) {
  return !(trial->converged && !has_hidden_sigma2(trial) && trial->distance <= 1e-4 * trial->report.sigma2);
}

#endif
