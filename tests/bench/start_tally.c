/* Prints, for each start of the search, the rounds that it was tried on the tests' families and that it won.
 */
#include "../src/support/families.h"
#include "methods/starts/table.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

int main(void) {
  enum { TIMES_THE_TESTS = 10, MOST_PAIRS = 640 };
  double distances[MOST_PAIRS];
  gpgcd_solver *solver = NULL;
  bool is_solved = !gpgcd_create(&solver);
  for (const family *kind = FAMILIES; is_solved && kind->name; kind++)
    is_solved = solve_family(solver, kind, TIMES_THE_TESTS * kind->count, distances);
  for (int row = 0; is_solved && STARTS[row]; row++)
    printf("%s %" PRIu64 " %" PRIu64 "\n", STARTS[row]->name, solver->core.starts_tried[row].tries,
           solver->core.starts_tried[row].wins);
  gpgcd_destroy(solver);
  return is_solved ? EXIT_SUCCESS : EXIT_FAILURE;
}
