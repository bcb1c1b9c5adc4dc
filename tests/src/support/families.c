#include "families.h"

const family FAMILIES[] = {
    {"two more roots in common",
     "larger_divisors",
     {GPGCD_COMPLEX, 34, 34, 17},
     19,
     HARD_KINDS,
     3e-3,
     24,
     false,
     false},
    {"many more in common",
     "largest_divisor",
     {GPGCD_COMPLEX, 150, 149, 50},
     71,
     HARD_KINDS,
     0,
     8,
     false,
     false},
    {"real roots", "exchange", {GPGCD_REAL, 16, 16, 8}, 8, REAL_ROOTS, 1e-5, 40, false, false},
    {"more real roots", "singular_vectors", {GPGCD_REAL, 20, 20, 10}, 10, REAL_ROOTS, 1e-9, 24, false, false},
    {"real roots, no noise", "pair_roots", {GPGCD_COMPLEX, 40, 40, 10}, 10, REAL_ROOTS, 0, 8, false, false},
    {"real roots, componentwise", "pair_roots", {GPGCD_REAL, 66, 66, 6}, 6, REAL_ROOTS, 0, 8, true, false},
    {"free coefficients", "random", {GPGCD_REAL, 10, 10, 5}, 5, HARD_KINDS, 1e-6, 40, false, true},
    {"nothing in common", "random", {GPGCD_REAL, 12, 12, 5}, 0, HARD_KINDS, 0, 40, false, false},
    {0}};

bool solve_family(gpgcd_solver *solver, const family *kind, size_t count, double *distances) {
  static const double some_free[] = {1, 1, 0, 1, 1, 1, 1, 0, 1, 1, 1};
  pair_shape size = kind->size;
  size.d = kind->common;
  const planted pairs = kind->kind == HARD_KINDS ? plant(size, count, kind->noise, 1)
                                                 : plant_hard(kind->kind, size, count, kind->noise, 1);
  const double *weights = kind->has_free ? some_free : NULL;
  const size_t f_width = (size_t)size.m + 1, g_width = (size_t)size.n + 1;
  const gpgcd_operand operands[] = {{1, f_width, pairs.f, f_width, weights, 0},
                                    {1, g_width, pairs.g, g_width, weights, 0}};
  for (size_t i = 0; i < count; i++)
    pairs.degrees[i] = kind->size.d;
  gpgcd_set_componentwise(solver, kind->componentwise);
  const gpgcd_error error =
      gpgcd_solve_into(solver, &(gpgcd_batch){size.field, count, operands, 2, pairs.degrees},
                       &(gpgcd_output){.name = "weighted_distance", .rows = distances}, 1);
  free_planted(pairs);
  return !error;
}
