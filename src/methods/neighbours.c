#include "methods/neighbours.h"

#include "methods/descent.h"
#include "methods/root_choices.h"

enum { DESCENDED_CANDIDATES = 3 };

void propose_from_neighbour(solver_core *solver, const task *from, task *target, task_list *candidates) {
  if (!has_answer(from))
    return;
  if (from->d > target->d)
    propose_dropping(solver, price_divisor(solver, from), target, candidates);
  else
    propose_adding(solver, price_cofactors(solver, from), from, target, candidates);
}

void start_from_neighbours(solver_core *solver, task *const *neighbours, task_list tasks) {
  const arena_mark mark = solver->scratch.top;
  for (int first = 0, count = 0; first < tasks.count; first += count, arena_release(&solver->scratch, mark)) {
    count = tasks_at_once(task_list_part(tasks, first, tasks.count)).count;
    task_list candidates = task_list_reserve(&solver->scratch, MOST_CANDIDATES * count);
    for (int i = first; i < first + count; i++)
      propose_from_neighbour(solver, neighbours[i], tasks.items[i], &candidates);
    try_candidates(solver, candidates, (shortlist){DESCENDED_CANDIDATES, INFINITY});
  }
}
