/* The default method's bits, for every compiler, build type, kernel, processor and BLAS. If this fails,
 * either the change was not meant to alter results, or it must raise the numerics version and pin new
 * digests. Those of a version that was released are never edited. */
#include "api/columns.h"
#include "support/planted.h"

#include <fenv.h>
#include <float.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { PINNED_VERSION = 5 };

/* What a caller may have set. */
typedef struct {
  const char *name;
  int rounding;
  bool flushes;
} environment;

static const environment ENVIRONMENTS[] = {{"default", FE_TONEAREST, false},
                                           {"upward", FE_UPWARD, false},
                                           {"downward", FE_DOWNWARD, false},
                                           {"toward zero", FE_TOWARDZERO, false},
                                           {"flushing", FE_TONEAREST, true}};

static void set_environment(const environment *wanted) {
  (void)fesetenv(FE_DFL_ENV);
  (void)fesetround(wanted->rounding);
  if (!wanted->flushes)
    return;
#if defined(__x86_64__)
  __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | 0x8040); /* subnormal results, and operands */
#elif defined(__aarch64__)
  __asm__ volatile("msr fpcr, %0" : : "r"(UINT64_C(1) << 24));
#endif
}

static bool is_in_force(const environment *wanted) {
  volatile double least = DBL_MIN, half = least / 2;
  return fegetround() == wanted->rounding && (half == 0) == wanted->flushes;
}

typedef struct {
  const environment *callers;
  gpgcd_solver *solver;
  uint64_t digest;
  size_t problems, dense, failed;
} tally;

/* Of every kind of result. */
static void digest_batch(tally *sum, const gpgcd_batch *batch) {
  gpgcd_output outputs[2 * RESULT_COUNT];
  size_t bytes[2 * RESULT_COUNT], count = 0;
  const int8_t *columns[RESULT_COUNT] = {0};
  const finding find = sum->solver->find;
  for (result_column column = 0; column < RESULT_COUNT; column++) {
    const gpgcd_column *kind = &RESULT_KINDS[column].column;
    if (find == FIND_DIVISOR ? !gpgcd_column_at(column) : !(RESULT_KINDS[column].given_by & find))
      continue;
    for (size_t k = 0; k < (kind->is_per_operand ? batch->operand_count : 1); k++, count++) {
      const size_t width = gpgcd_output_width(sum->solver, batch, kind->name, k);
      bytes[count] = batch->problems * column_row_bytes(batch, column, k, width);
      outputs[count] = (gpgcd_output){kind->name, calloc(1, bytes[count]), width, k};
      columns[column] = outputs[count].rows;
    }
  }
  set_environment(sum->callers);
  sum->failed += gpgcd_solve_into(sum->solver, batch, outputs, count) != GPGCD_SUCCESS;
  sum->failed += !is_in_force(sum->callers);
  set_environment(ENVIRONMENTS);
  for (size_t i = 0; i < batch->problems; i++, sum->problems++) {
    sum->failed += columns[RESULT_STATUS][i] > GPGCD_STATUS_NOT_CONVERGED;
    sum->dense += columns[RESULT_PATH] && columns[RESULT_PATH][i] == GPGCD_PATH_DENSE;
  }
  for (size_t i = 0; i < count; i++) {
    sum->digest = digest_more(sum->digest, outputs[i].rows, bytes[i]);
    free(outputs[i].rows);
  }
}

/* `weights` is NULL, or one row for every F and G. */
static void digest_pairs(tally *sum, planted pairs, const double *weights) {
  const size_t f_width = (size_t)pairs.size.m + 1, g_width = (size_t)pairs.size.n + 1;
  const gpgcd_operand operands[] = {{1, f_width, pairs.f, f_width, weights, 0},
                                    {1, g_width, pairs.g, g_width, weights, 0}};
  digest_batch(sum, &(gpgcd_batch){pairs.size.field, pairs.count, operands, 2,
                                   sum->solver->find == FIND_DIVISOR ? pairs.degrees : NULL});
  free_planted(pairs);
}

/* Quick descents, damping, common roots, more starts, the degree search, the lone kernels and the bands. */
static void digest_ordinary(tally *sum) {
  static const struct {
    pair_shape size;
    size_t count;
    double noise, tolerance;
    int starts;
  } points[] = {
      {{GPGCD_REAL, 10, 10, 5}, 200, 5e-4, 0, 1},    {{GPGCD_COMPLEX, 10, 10, 5}, 200, 5e-4, 0, 1},
      {{GPGCD_REAL, 50, 41, 20}, 24, 1e-4, 0, 1},    {{GPGCD_COMPLEX, 37, 50, 25}, 8, 0, 0, 1},
      {{GPGCD_REAL, 12, 12, 6}, 16, 0.05, 0, 9},     {{GPGCD_COMPLEX, 12, 12, 6}, 16, 0.05, 0, 9},
      {{GPGCD_REAL, 20, 20, 10}, 16, 1e-9, 1e-6, 1}, {{GPGCD_REAL, 16, 16, 8}, 8, 1e-4, 1e-2, 1},
      {{GPGCD_REAL, 300, 290, 150}, 1, 1e-3, 0, 1},  {{GPGCD_COMPLEX, 200, 210, 100}, 1, 1e-3, 0, 1},
      {{GPGCD_REAL, 400, 12, 3}, 1, 1e-3, 0, 1},     {{GPGCD_COMPLEX, 400, 402, 393}, 1, 1e-3, 0, 1},
      {{GPGCD_REAL, 3000, 12, 3}, 2, 1e-6, 0, 1}};
  for (size_t i = 0; i < sizeof points / sizeof *points; i++) {
    gpgcd_set_tolerance(sum->solver, points[i].tolerance);
    gpgcd_set_starts(sum->solver, points[i].starts);
    digest_pairs(sum, plant(points[i].size, points[i].count, points[i].noise, 0), NULL);
  }
}

/* Each kind in both fields, exact and not, and a pair for each lone dense kernel. */
static void digest_hard(tally *sum) {
  for (gpgcd_field field = GPGCD_REAL; field <= GPGCD_COMPLEX; field++) {
    for (hard_kind kind = 0; kind < HARD_KINDS; kind++)
      for (int noisy = 0; noisy < 2; noisy++)
        digest_pairs(sum, plant_hard(kind, (pair_shape){field, 16, 15, 7}, 5, noisy * 1e-12, 1), NULL);
    gpgcd_set_first_path(sum->solver, GPGCD_PATH_DENSE);
    digest_pairs(sum, plant((pair_shape){field, 70, 66, 30}, 1, 1e-9, 2), NULL);
    digest_pairs(sum, plant((pair_shape){field, 400, 402, 397}, 1, 1e-9, 2), NULL);
    gpgcd_set_first_path(sum->solver, GPGCD_PATH_STRUCTURED);
  }
}

static void digest_weighted(tally *sum) {
  static const double weights[] = {INFINITY, 3, 0.5, 0, 100, 1, 1e-3, 2, 7, 1, 1};
  for (gpgcd_field field = GPGCD_REAL; field <= GPGCD_COMPLEX; field++) {
    const pair_shape size = {field, 10, 9, 4};
    digest_pairs(sum, plant(size, 9, 1e-6, 3), weights);
    gpgcd_set_fix(sum->solver, GPGCD_FIX_LEADING);
    digest_pairs(sum, plant(size, 9, 1e-4, 4), NULL);
    gpgcd_set_fix(sum->solver, 0);
    gpgcd_set_componentwise(sum->solver, 1);
    digest_pairs(sum, plant((pair_shape){field, 70, 66, 60}, 1, 1e-9, 5), NULL);
    gpgcd_set_tolerance(sum->solver, 1e-11);
    digest_pairs(sum, plant_hard(GRADED_ROOTS, size, 9, 1e-14, 6), NULL);
    digest_pairs(sum, plant_hard(MULTIPLE_ROOTS, size, 9, 0, 7), NULL);
    gpgcd_set_tolerance(sum->solver, 0);
    gpgcd_set_componentwise(sum->solver, 0);
  }
}

static void digest_several(tally *sum) {
  static const int degrees[] = {4, 4, 4, 4, 4};
  for (int k = 0; k < 4; k++) {
    const pair_shape size = {(gpgcd_field)(k % 2), 9, 9, 4};
    double *rows = plant_several(size, 6, 5, 1e-4, 8);
    gpgcd_set_componentwise(sum->solver, k / 2);
    digest_batch(sum, &(gpgcd_batch){size.field, 5, &(gpgcd_operand){6, 10, rows, 60, NULL, 0}, 1, degrees});
    free(rows);
  }
}

/* The distances are subnormal, and then the coefficients too. */
static void digest_tiny(tally *sum) {
  for (int k = 0; k < 4; k++) {
    const planted pairs = plant((pair_shape){(gpgcd_field)(k % 2), 8, 7, 3}, 4, 1e-10, 9);
    polynomial_scale(pairs.size.field, k < 2 ? 1e-300 : 1e-310, pairs.f, 9 * pairs.count);
    polynomial_scale(pairs.size.field, k < 2 ? 1e-300 : 1e-310, pairs.g, 8 * pairs.count);
    digest_pairs(sum, pairs, NULL);
  }
}

/* Simple roots, multiple ones, crowds and a high degree; exact, too noisy for that, and within a tolerance.
 */
static void digest_roots(tally *sum) {
  gpgcd_set_text(sum->solver, "find", "roots");
  for (int k = 0; k < 6; k++) {
    gpgcd_set_tolerance(sum->solver, k < 4 ? 0 : 1e-7);
    for (hard_kind kind = 0; kind <= HARD_KINDS; kind++) {
      const gpgcd_field field = (gpgcd_field)(k % 2);
      const planted pairs = kind < HARD_KINDS
                                ? plant_hard(kind, (pair_shape){field, 11, 7, 6}, 5, k < 2 ? 0 : 1e-9, 10)
                                : plant((pair_shape){field, 70, 2, 1}, 1, 0, 10);
      const size_t width = (size_t)pairs.size.m + 1;
      digest_batch(sum, &(gpgcd_batch){field, pairs.count,
                                       &(gpgcd_operand){1, width, pairs.f, width, NULL, 0}, 1, NULL});
      free_planted(pairs);
    }
  }
}

/* In s and in z, exact and within a tolerance that the response does not always allow. */
static void digest_fractions(tally *sum) {
  gpgcd_set_text(sum->solver, "find", "lowest-terms");
  for (int k = 0; k < 8; k++) {
    gpgcd_set_number(sum->solver, "sampled", k / 2 % 2);
    gpgcd_set_tolerance(sum->solver, k < 4 ? 0 : 1e-6);
    for (hard_kind kind = 0; kind < HARD_KINDS; kind++)
      digest_pairs(
          sum, plant_hard(kind, (pair_shape){(gpgcd_field)(k % 2), 6, 8, 3}, 5, k < 4 ? 0 : 1e-8, 11), NULL);
  }
}

static const struct {
  const char *name;
  void (*run)(tally *);
  double least_dense_share;
  uint64_t digest;
} SETS[] = {{"ordinary", digest_ordinary, 0, 0xa64cb7025761ff34},
            {"hard", digest_hard, 0.5, 0x24842f70bb18c61e},
            {"weighted", digest_weighted, 1, 0x73dce1b4158eb561},
            {"several", digest_several, 1, 0x1aff3643e16e706d},
            {"roots", digest_roots, 0, 0xcba0bafcd23581ad},
            {"fractions", digest_fractions, 0, 0x13102aa8807ca279},
            {"tiny", digest_tiny, 0, 0x7cf863b17870aa5e}};

static bool holds_on(const instruction_set *isa, const environment *callers) {
  bool holds = gpgcd_numerics_version() == PINNED_VERSION;
  for (size_t i = 0; i < sizeof SETS / sizeof *SETS; i++) {
    tally sum = {.callers = callers};
    if (gpgcd_create(&sum.solver))
      return false;
    sum.solver->core.kernels.isa = isa;
    SETS[i].run(&sum);
    gpgcd_destroy(sum.solver);
    const bool is_right = sum.digest == SETS[i].digest && !sum.failed &&
                          (double)sum.dense >= SETS[i].least_dense_share * (double)sum.problems;
    printf("%s, %s, %s: 0x%016" PRIx64 ", %zu problems, %zu dense, %zu failed: %s\n", isa->name,
           callers->name, SETS[i].name, sum.digest, sum.problems, sum.dense, sum.failed,
           is_right ? "as pinned" : "WRONG");
    holds &= is_right;
  }
  return holds;
}

int main(void) {
  static const char *const names[] = {"generic", "avx2", "avx512", "neon"};
  bool holds = true;
  for (size_t k = 0; k < sizeof names / sizeof *names; k++)
    if (choose_instruction_set(names[k]))
      holds &= holds_on(choose_instruction_set(names[k]), ENVIRONMENTS);
  for (size_t k = 1; k < sizeof ENVIRONMENTS / sizeof *ENVIRONMENTS; k++)
    holds &= holds_on(choose_instruction_set(NULL), &ENVIRONMENTS[k]);
  return holds ? EXIT_SUCCESS : EXIT_FAILURE;
}
