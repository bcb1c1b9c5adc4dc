#include "paths/work.h"

#include "problem/shapes.h"

/* A search may take the work of so many easy problems of its shape on the dense path, and its descents that
 * of so many more; but small ones get more. A problem alone in its lanes runs slower than it is counted.
 * tests/bench/bench_effort.py holds the times to the promise of docs/method.md. */
enum { LONE_SEARCH = 260, LANE_SEARCH = 100, DESCENTS = 40 };
#define LEAST_SEARCH (0.015 * WORK_IN_A_SECOND)
#define LEAST_DESCENTS (0.009 * WORK_IN_A_SECOND)

/* However few lanes are filled, a vector of them costs the same. */
enum { LANES = 8 };

/* fmin() and fmax() are calls, which show in the time of a small pair. */
static double fewer(double a, double b) { return a < b ? a : b; }
static double more(double a, double b) { return a > b ? a : b; }

/* One factorisation and what goes with it, for one real problem in a full vector. */
static double factoring_work(gpgcd_path path, bool of_subresultant, const problem *of, int d) {
  const double length = (double)of->length, cofactors = (double)cofactor_length(of, d);
  const double band = fewer(d, of->highest_degree - d) + 1;
  if (path == GPGCD_PATH_STRUCTURED) {
    const double width = of_subresultant ? fewer(cofactors, 2.0 * of->lowest_degree) : 2 * band;
    return 100 + length * (5 + 0.15 * width);
  }
  const double width =
      of_subresultant ? fewer(cofactors, 3.0 * of->lowest_degree) : band + fewer(d + 1, cofactors);
  const double overhead = is_lone(path, of, OPERATION_STEP) ? 80 : 12; /* of a row */
  const double share = has_common_band(of) ? 0.25 : 1;
  return 100 + share * length * (overhead + width * (0.8 + (of_subresultant ? 0.015 : 0.03) * width));
}

static double operation_work(gpgcd_path path, const path_request *request, const problem *of, int d) {
  const path_operation operation = request->operation;
  const double step = factoring_work(path, false, of, d);
  double work = operation == OPERATION_MEASURE ? 10.0 * (double)of->length : step / 2;
  if (uses_subresultant(operation) || is_proof(operation))
    work += (is_proof(operation) ? 4 : 1) * factoring_work(path, true, of->pair, d);
  if (moves_factors(operation))
    work = (operation == OPERATION_STEP ? 0 : work) + request->steps * step;
  return (of->field == GPGCD_COMPLEX ? 2.5 : 1) * work;
}

/* Whoever allows more iterations than usual has asked for longer descents. */
work_meter new_meter(const solver_core *solver, const problem *of, int d) {
  /* Several polynomials have three starts. */
  const path_request easy = {.operation = OPERATION_START, .steps = of->count > 2 ? 12 : 3};
  const double work = operation_work(GPGCD_PATH_DENSE, &easy, of, d);
  const double search =
      more((is_lone(GPGCD_PATH_DENSE, of, OPERATION_STEP) ? LONE_SEARCH : LANE_SEARCH) * work, LEAST_SEARCH);
  const double descents =
      more(DESCENTS * work, LEAST_DESCENTS) * more(1, (double)solver->max_iterations / USUAL_ITERATIONS);
  return (work_meter){.limit = solver->effort * search,
                      .last_limit = more(1, solver->effort) * search + descents};
}

/* Whole numbers add up alike in any order. */
static void charge(work_meter *meter, double work) { meter->spent += floor(work); }

void charge_operation(solver_core *solver, gpgcd_path path, const path_request *request, task_list tasks) {
  const problem *of = tasks.items[0]->problem;
  const int lanes = is_lone(path, of, request->operation) ? 1 : LANES;
  const double work = (lanes > 1 ? lanes : 1.5) * operation_work(path, request, of, tasks.items[0]->d);
  solver->operations++;
  for (int i = 0; i < tasks.count; i++) {
    work_meter *meter = tasks.items[i]->meter;
    meter->lanes = meter->operation == solver->operations ? meter->lanes + 1 : 0;
    meter->operation = solver->operations;
    if (meter->lanes % lanes == 0)
      charge(meter, work);
  }
}

void charge_roots(const task *job, int degree) { charge(job->meter, degree * (300 + 8.0 * degree)); }
