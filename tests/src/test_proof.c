/* The proof that an answer is the nearest: against LAPACK, and against every rival that can be found. */
#include "base/random.h"
#include "support/reference.h"
#include "support/tasks.h"

enum { STARTS = 24 };

typedef enum { BY_GRAM, BY_QR, SHARPLY, PROOFS } proof_kind;

static double proven_by(solver_core *core, const task *job, proof_kind kind) {
  task copy = *job, *alone = &copy;
  run_operation(core,
                (path_request){.operation = kind == SHARPLY ? OPERATION_PROVE_SHARPLY : OPERATION_PROVE,
                               .prefers_qr = kind == BY_QR},
                task_alone(&alone));
  return copy.report.proven_distance;
}

/* Whether N^H N - strictness^2 B^H B has one negative eigenvalue at most, with the exact y and norm of J. */
static bool holds_plainly(const task *job, double strictness) {
  const problem *of = job->problem;
  const pair_shape size = shape_of_pair(of, job->d);
  const int lengths[] = {size.m + 1, size.n + 1}, widths[] = {size.n - size.d + 1, size.m - size.d + 1};
  const int rows = size.m + widths[0];
  const double *polynomials[] = {of->coefficients, second_polynomial(of)},
               *cofactors[] = {job->cofactors, second_cofactor(job)};
  plain_matrix *n = plain_zeros(rows, widths[0] + widths[1]), *j = plain_zeros(rows, lengths[0] + lengths[1]);
  plain_matrix *b = plain_zeros(j->columns + n->columns, n->columns);
  double complex y[MOST_ORDER];
  double values[MOST_ORDER];
  for (int k = 0; k < 2; k++) {
    plain_add_convolution(n, 0, k * widths[0], widths[k], size.field, polynomials[k], lengths[k], 1);
    plain_add_convolution(j, 0, k * lengths[0], lengths[k], size.field, cofactors[!k], widths[k], k ? -1 : 1);
    for (int i = 0; i < lengths[k]; i++)
      y[k * lengths[0] + i] = plain_entry(size.field, polynomials[k], i);
    for (int i = 0; i < (size.d + 1) * widths[!k]; i++)
      y[k * lengths[0] + i / widths[!k] + i % widths[!k]] -=
          plain_entry(size.field, job->h, i / widths[!k]) *
          plain_entry(size.field, cofactors[k], i % widths[!k]);
  }
  plain_least_squares(plain_adjoint(j), y);
  plain_eigenvalues(plain_gram(j), values);
  const double bend = 2 / 0.98 * sqrt(values[j->columns - 1] / 0.75);
  for (int k = 0; k < 2; k++)
    for (int c = 0; c < widths[k]; c++) {
      const int column = k * widths[0] + c;
      b->at[column][j->columns + column] = 2 * job->distance * sqrt(widths[k]);
      for (int i = 0; i < lengths[k]; i++)
        b->at[column][k * lengths[0] + i] = bend * conj(y[i + c]);
    }
  plain_matrix *difference = plain_gram(n);
  const plain_matrix *taken = plain_gram(b);
  for (int i = 0; i < n->columns * n->columns; i++)
    difference->at[i / n->columns][i % n->columns] -=
        strictness * strictness * taken->at[i / n->columns][i % n->columns];
  plain_eigenvalues(difference, values);
  return values[1] > 0;
}

/* The kernels have only a bound on J's norm, so they may fail where LAPACK barely holds. */
static void each_kernel_proves_what_lapack_does(void **state) {
  solver_core *core = &((gpgcd_solver *)*state)->core;
  const pair_shape shapes[] = {{GPGCD_REAL, 12, 9, 4}, {GPGCD_COMPLEX, 7, 13, 5},
                               {GPGCD_REAL, 5, 5, 5},  {GPGCD_COMPLEX, 6, 6, 1},
                               {GPGCD_REAL, 3, 14, 3}, {GPGCD_COMPLEX, 20, 20, 10}};
  int outcomes[2] = {0};
  for (int k = 0; k < 6 * 8; k++) {
    const planted pairs = plant(shapes[k % 6], 6, ldexp(0.1, -k / 6), (uint64_t)k);
    for (size_t i = 0; i < pairs.count; i++) {
      task *job = task_of(*state, pairs, i, NULL, (weighting){0});
      advance_tasks(core, task_alone(&job), STAGE_DESCENDED);
      for (proof_kind kind = BY_GRAM; kind <= BY_QR; kind++) {
        const double bound = proven_by(core, job, kind);
        assert_true(bound == 0 || holds_plainly(job, 0.999));
        assert_true(bound >= PROVEN_SHARE * job->distance || !holds_plainly(job, 1.8));
        outcomes[bound > 0]++;
      }
    }
    free_planted(pairs);
  }
  assert_true(outcomes[0] > 100 && outcomes[1] > 100);
}

/* Beyond degree 192 the lanes hold one pair's coefficients, and beyond 64 for QR. */
static void long_pairs_are_proven_too(void **state) {
  solver_core *core = &((gpgcd_solver *)*state)->core;
  const pair_shape shapes[] = {
      {GPGCD_REAL, 200, 193, 101}, {GPGCD_COMPLEX, 195, 210, 7}, {GPGCD_COMPLEX, 70, 75, 30}};
  for (int k = 0; k < 6; k++) {
    planted pairs = plant(shapes[k / 2], 1, 1e-8, 3);
    pairs.size.d -= k % 2; /* leaves a choice among the common roots */
    task *job = task_of(*state, pairs, 0, NULL, (weighting){0});
    advance_tasks(core, task_alone(&job), STAGE_DESCENDED);
    for (proof_kind kind = BY_GRAM; kind < PROOFS; kind++)
      assert_true(k % 2 ? proven_by(core, job, kind) == 0
                        : proven_by(core, job, kind) >= PROVEN_SHARE * job->distance);
    free_planted(pairs);
  }
}

/* The least cost of a common root, on a grid over the disc and its inverse, or over the real line. */
static double scan_plane(const problem *of) {
  enum { RADII = 40, ANGLES = 120 };
  const int angles = of->field == GPGCD_REAL ? 2 : ANGLES,
            radii = of->field == GPGCD_REAL ? 50 * RADII : RADII;
  double least = INFINITY;
  for (int point = 0; point < 2 * angles * (radii + 1); point++) {
    const int radius = point / 2 / angles;
    const double complex z =
        (double)radius / radii * cexp(I * 6.283185307179586 * (point / 2 % angles) / angles);
    double cost = 0;
    for (int k = 0, first = 0; k < 2; first += of->degrees[k++] + 1) {
      double complex value = 0;
      double size = 0;
      for (int i = 0; i <= of->degrees[k]; i++) {
        const int at = first + (point % 2 ? of->degrees[k] - i : i);
        const double weight = of->weights ? of->weights[at] : 1;
        value = value * z + plain_entry(of->field, of->coefficients, at);
        size = size * creal(z * conj(z)) + 1 / (weight * weight);
      }
      cost += creal(value * conj(value)) / size;
    }
    least = fmin(least, cost);
  }
  return sqrt(least);
}

typedef struct {
  int proofs, only_sharply, farther_minima;
} census;

/* Random starts end at many minima, and a third are stopped on the way. No bound may pass the best of all. */
static void check_rivals(solver_core *core, task *job, uint64_t seed, census *seen) {
  task_list starts = task_list_reserve(&core->scratch, STARTS);
  for (int k = 0; k < STARTS; k++) {
    task *start = task_spawn(&core->scratch, job, job->d, k % 3 ? 200 : k / 3);
    for (size_t i = 0; i < field_doubles(job->problem->field, (size_t)job->d + 1); i++)
      start->h[i] = random_uniform(seed * STARTS + (uint64_t)k, i);
    task_list_add(&starts, start);
  }
  fit_tasks(core, starts);
  descend_damped(core, starts);
  solve_tasks(core, task_alone(&job));
  double least = job->d == 1 ? fmin(job->distance, scan_plane(job->problem)) : job->distance;
  for (int k = 0; k < STARTS; k++)
    least = fmin(least, starts.items[k]->distance);
  for (int k = 0; k <= STARTS; k++) {
    const task *answer = k < STARTS ? starts.items[k] : job;
    const double plain = fmax(proven_by(core, answer, BY_GRAM), proven_by(core, answer, BY_QR));
    const double sharp = job->problem->weights ? 0 : proven_by(core, answer, SHARPLY);
    assert_true(fmax(plain, sharp) <= least * (1 + 1e-9));
    seen->proofs += plain > 0;
    seen->only_sharply += k == STARTS && sharp >= PROVEN_SHARE * job->distance && plain == 0;
    seen->farther_minima += answer->converged && answer->distance > 1.001 * least;
  }
}

static void no_proof_passes_a_rival(void **state) {
  census seen = {0};
  for (uint64_t k = 0; k < 384; k++) {
    const int d = 1 + (int)(k / 2 % 3), surplus = (int)(k / 6 % 2);
    const pair_shape size = {(gpgcd_field)(k % 2), d + 1 + (int)(k / 12 % 4), d + 2, d + surplus};
    planted pairs = plant(size, 1, ldexp(0.5, -(int)(k / 48) * (1 + surplus)), k);
    double weights[16];
    for (uint64_t i = 0; i < 16; i++)
      weights[i] = exp(2 * random_uniform(k, i));
    pairs.size.d = d;
    arena_reset(&((gpgcd_solver *)*state)->core.scratch);
    task *job =
        task_of(*state, pairs, 0, k % 5 < 2 ? weights : NULL, (weighting){.componentwise = k % 5 == 2});
    check_rivals(&((gpgcd_solver *)*state)->core, job, k, &seen);
    free_planted(pairs);
  }
  assert_true(seen.proofs > 1000 && seen.farther_minima > 1000);
}

/* Small leading coefficients give each factor a large root, and those of the cofactors are nearly common. */
static void the_sharp_proof_proves_more_and_passes_no_rival(void **state) {
  census seen[2] = {0};
  for (uint64_t k = 0; k < 400; k++) {
    const int d = 1 + (int)(k / 2 % 4);
    const pair_shape size = {(gpgcd_field)(k % 2), 2 * d + (int)(k / 8 % 3), 2 * d + 1, d};
    const planted pairs = plant_with_leading(size, 1, ldexp(0.004, -(int)(k / 24 % 4)), k, 0.1);
    arena_reset(&((gpgcd_solver *)*state)->core.scratch);
    check_rivals(&((gpgcd_solver *)*state)->core, task_of(*state, pairs, 0, NULL, (weighting){0}), k,
                 &seen[k % 2]);
    free_planted(pairs);
  }
  for (int field = 0; field < 2; field++)
    assert_true(seen[field].only_sharply >= 5 && seen[field].farther_minima > 1000);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      WITH_SOLVER(each_kernel_proves_what_lapack_does), WITH_SOLVER(long_pairs_are_proven_too),
      WITH_SOLVER(no_proof_passes_a_rival), WITH_SOLVER(the_sharp_proof_proves_more_and_passes_no_rival)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
