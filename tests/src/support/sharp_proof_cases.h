/* The sharp proof's matrix against the theorem's form, by LAPACK, in the field that the including file sets.
 */
#ifndef GPGCD_TESTS_SHARP_PROOF_CASES_H
#define GPGCD_TESTS_SHARP_PROOF_CASES_H

#include "kernel_instance.h"

#include "structured/sharp_proof.h"

typedef struct {
  pair_state pairs;
  structured_proof proof;
  sharp_proof sharp;
  const task *job;
  double j_squared, v_squared; /* the kernel's bounds */
} proven_pair;

static void prove(proven_pair *it, task *const *job) {
  const pair_shape size = shape_of_pair((*job)->problem, (*job)->d);
  workspace space = new_workspace();
  take_pairs(&it->pairs, &space, size);
  take_proof(&it->proof, &space, size);
  take_sharp_proof(&it->sharp, &it->proof, &space, size);
  it->job = *job;
  it->pairs.lanes = group_at(job, 0, 1);
  pack_targets(&it->pairs);
  pack_point(&it->pairs);
  prove_sharply(&it->sharp, &it->proof, &it->pairs);
  pack_targets(&it->pairs);
  it->j_squared = pow(find_peak(&it->proof.found.peak, it->pairs.point.cofactors)[0], 2);
  it->v_squared = find_vectors(&it->sharp, &it->proof.found, &it->pairs)[0];
}

static int width_of(const proven_pair *it, int b) { return it->pairs.point.cofactors[!b].count; }

/* In the order of F's columns and then G's. */
static double complex vector_entry(const proven_pair *it, series x, int i) {
  const int b = i >= width_of(it, 0);
  return entry_at(part_of(&it->sharp.n, x, b), i - b * width_of(it, 0));
}

static double complex y_entry(const proven_pair *it, int i) { return -entry_at(it->proof.found.y, i); }

/* What the kernel tests for being definite. */
static plain_matrix *lifted_matrix(const proven_pair *it) {
  const int seam = width_of(it, 0), order = seam + width_of(it, 1);
  const double of_y = it->j_squared / (KAPPA * KAPPA * SHARP_THETA * (1 - SHARP_THETA) * (1 - SHARE_OF_S));
  plain_matrix *n = plain_zeros(it->proof.found.y.count, order);
  for (int b = 0; b < 2; b++)
    add_convolution(n, 0, b * seam, width_of(it, b), it->pairs.targets[b], 1);
  plain_matrix *a = plain_gram(n);
  for (int i = 0; i < order; i++) {
    a->at[i][i] -= pow(it->job->distance, 2) * (it->proof.found.band + 1) / (SHARE_OF_S * SHARE_ACROSS);
    for (int j = 0, b = i >= seam; j < order; j++) {
      for (int k = 0; b == (j >= seam) && k < it->pairs.targets[b].count; k++)
        a->at[j][i] -= of_y * y_entry(it, k + i - b * seam) * conj(y_entry(it, k + j - b * seam));
      for (int l = 0; l < LIFTS; l++)
        a->at[j][i] +=
            vector_entry(it, it->sharp.columns[l], i) * conj(vector_entry(it, it->sharp.columns[l], j));
    }
  }
  return a;
}

/* A rival has N w + J e + J(v) p + q = 0, where |p| <= delta |v^H w| and q is J(the rest of w) x. This is the
 * least of of_e (|e|^2 + 2 Re <Y w, e> / kappa) + of_p |p|^2 + of_q |q|^2, less what p and q are allowed. */
static double least_of_form(const proven_pair *it, const double complex *w) {
  const double of_e = it->j_squared / ((1 - SHARE_OF_S) * SHARP_THETA);
  const double of_p = it->v_squared / (SHARE_OF_S * (1 - SHARE_ACROSS)),
               of_q = 1 / (SHARE_OF_S * SHARE_ACROSS);
  const int rows = it->proof.found.y.count, length = (int)it->job->problem->length;
  plain_matrix *a = plain_zeros(rows, 2 * length + rows);
  double complex u[MOST_ORDER] = {0}, along = 0;
  double size = 0, least = 0;
  for (int b = 0; b < 2; b++) {
    const series target = it->pairs.targets[b];
    const int column = b * it->pairs.targets[0].count, first = b * width_of(it, 0);
    add_convolution(a, 0, column, target.count, it->pairs.point.cofactors[!b], (b ? -1 : 1) / sqrt(of_e));
    add_convolution(a, 0, length + column, target.count, part_of(&it->sharp.n, it->sharp.n.vectors[1], b),
                    1 / sqrt(of_p));
    for (int i = 0; i < target.count; i++) {
      double complex centre = 0;
      for (int j = 0; j < width_of(it, b); j++) {
        u[i + j] += entry_at(target, i) * w[first + j];
        centre += conj(w[first + j]) * y_entry(it, i + j) * sqrt(of_e) / KAPPA;
      }
      least -= pow(cabs(centre), 2);
      for (int r = 0; r < rows; r++)
        u[r] -= a->at[column + i][r] * centre;
    }
  }
  for (int r = 0; r < rows; r++)
    a->at[2 * length + r][r] = 1 / sqrt(of_q);
  plain_least_squares(a, u);
  for (int i = 0; i < a->columns; i++)
    least += pow(cabs(u[i]), 2);
  for (int i = 0; i < it->sharp.n.system.order; i++) {
    along += conj(vector_entry(it, it->sharp.n.vectors[1], i)) * w[i];
    size += pow(cabs(w[i]), 2);
  }
  const double share = pow(cabs(along), 2);
  return least -
         pow(it->job->distance, 2) * (of_p * share + of_q * (it->proof.found.band + 1) * (size - share));
}

/* Along the lifts' vectors a real matrix meets the form. Near them it is tested most keenly. */
static void check_against_form(const proven_pair *it, uint64_t seed) {
  for (int k = 0; k < 4 * LIFTS; k++) {
    const plain_matrix *a = lifted_matrix(it);
    const double away = (const double[]){0, 1, 0.1, 0.01}[k / LIFTS];
    double complex w[MOST_ORDER], value = 0;
    for (int i = 0; i < a->rows; i++)
      w[i] =
          vector_entry(it, it->sharp.n.vectors[1 + k % LIFTS], i) + away * arbitrary(seed + (uint64_t)k, i);
    for (int i = 0; i < a->rows; i++)
      for (int j = 0; j < a->rows; j++)
        value += conj(w[i]) * a->at[j][i] * w[j];
    const double excess = (creal(value) - least_of_form(it, w)) / pow(it->job->problem->norm, 2);
    assert_true(excess < 1e-8 && (IS_COMPLEX || away > 0 || excess > -1e-8));
  }
}

static void the_lifted_matrix_stays_below_the_theorems_form(void **state) {
  int outcomes[2] = {0};
  for (uint64_t k = 0; k < 200; k++) {
    const int d = 1 + (int)(k % 5);
    const pair_shape size = {IS_COMPLEX ? GPGCD_COMPLEX : GPGCD_REAL, d + 4 + (int)(k / 5 % 3), d + 5, d};
    const planted pairs = plant_with_leading(size, 1, ldexp(0.02, -(int)(k / 15 % 6)), k, 0.1);
    task *job = task_of(*state, pairs, 0, NULL, (weighting){0});
    proven_pair it;
    solve_tasks(&((gpgcd_solver *)*state)->core, task_alone(&job));
    prove(&it, &job);
    check_against_form(&it, 100 * k);
    double values[MOST_ORDER];
    plain_eigenvalues(lifted_matrix(&it), values);
    assert_true(job->report.proven_distance == 0 || values[1] > 0);
    outcomes[job->report.proven_distance > 0]++;
    free_planted(pairs);
  }
  assert_true(outcomes[0] > 20 && outcomes[1] > 20);
}

int main(void) {
  const struct CMUnitTest tests[] = {WITH_SOLVER(the_lifted_matrix_stays_below_the_theorems_form)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

#endif
