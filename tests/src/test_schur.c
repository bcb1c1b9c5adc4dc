/* The generalised Schur algorithm and what stands on it, against plain loops. */
#include "support/kernel_instance.h"

#include "structured/bordered.h"
#include "structured/proof.h"

/* With one block the matrix is N, and with two K; a narrow P makes T a band. */
static void a_bordered_solve_inverts_the_gram_matrix(void **state) {
  static const int shapes[][4] = {{9, 0, 7, 11}, {1, 0, 1, 4},   {40, 0, 3, 2},
                                  {8, 5, 6, 5},  {3, 3, 20, 19}, {30, 25, 3, 2}};
  const double shift = 1e-3;
  (void)state;
  for (size_t k = 0; k < sizeof shapes / sizeof *shapes; k++) {
    const int widths[] = {shapes[k][0], shapes[k][1]}, border = shapes[k][2], band = shapes[k][3];
    workspace space = new_workspace();
    bordered system;
    take_bordered(&system, &space, widths[0], widths[1], border, band, false);
    const series p = arbitrary_series(&space, band + 1, 1), x = arbitrary_series(&space, system.order, 2);
    plain_matrix *j = plain_zeros(widths[0] + widths[1] + system.blocks * band, system.order);
    series q[2];
    for (int b = 0; b < system.blocks; b++) {
      q[b] = arbitrary_series(&space, widths[b] + band - border + 1, 3 + (uint64_t)b);
      add_convolution(j, b * (widths[0] + band), b * widths[0], widths[b], p, 1);
      add_convolution(j, b * (widths[0] + band), system.order - border, border, q[b], 1);
    }
    factorise_bordered(&system, p, q, (gram_shift){.absolute = splat(shift)});
    assert_true(any(system.definite));
    solve_bordered(&system, x);
    const plain_matrix *gram = plain_gram(j);
    for (int i = 0; i < x.count; i++) {
      double complex image = shift * entry_at(x, i);
      for (int c = 0; c < x.count; c++)
        image += gram->at[c][i] * entry_at(x, c);
      assert_true(cabs(image - arbitrary(2, i)) < 1e-9);
    }
  }
}

/* That is the proof that sigma1 exceeds a value. */
static void the_pivots_are_positive_just_below_the_least_eigenvalue(void **state) {
  (void)state;
  for (uint64_t seed = 0; seed < 20; seed++) {
    workspace space = new_workspace();
    bordered system;
    double values[MOST_ORDER];
    take_bordered(&system, &space, 9, 0, 7, 10, false);
    const series p = arbitrary_series(&space, 11, seed), q = arbitrary_series(&space, 13, seed + 100);
    plain_matrix *n = plain_zeros(19, 16);
    add_convolution(n, 0, 0, 9, p, 1);
    add_convolution(n, 0, 9, 7, q, 1);
    plain_eigenvalues(plain_gram(n), values);
    for (int is_above = 0; is_above < 2; is_above++) {
      factorise_bordered(&system, p, &q,
                         (gram_shift){.absolute = splat(-values[0] * (is_above ? 1.000001 : 0.999999))});
      assert_int_equal(any(system.definite), !is_above);
    }
  }
}

/* Gives y and the lifts arbitrary values, and adds their terms to the plain matrix. */
static void correct_arbitrarily(structured_proof *proof, workspace *space, const pair_state *pairs, int lifts,
                                double of_y, plain_matrix *a) {
  const int seam = pairs->point.cofactors[1].count;
  const series y = proof->found.y = arbitrary_series(space, proof->found.y.count, 3);
  for (int l = 0; l < lifts; l++) {
    proof->lifts[l] = arbitrary_series(space, a->rows, 4 + (uint64_t)l);
    proof->shifted_lifts[l] = take(space, a->rows);
  }
  double complex normal[MOST_ORDER];
  for (int i = 0; i < a->rows; i++) {
    const int b = i >= seam;
    const series cofactor = pairs->point.cofactors[!b];
    normal[i] = (b ? -1 : 1) * entry_at(cofactor, i - b * seam) *
                sqrt(norm_squared(pairs->targets[b])[0] / norm_squared(cofactor)[0]);
  }
  for (int i = 0; i < a->rows; i++)
    for (int j = 0, b = i >= seam; j < a->rows; j++) {
      a->at[j][i] += normal[i] * conj(normal[j]);
      for (int l = 0; l < lifts; l++)
        a->at[j][i] += entry_at(proof->lifts[l], i) * conj(entry_at(proof->lifts[l], j));
      for (int k = 0; b == (j >= seam) && k < pairs->targets[b].count; k++)
        a->at[j][i] -= of_y * entry_at(y, k + i - b * seam) * conj(entry_at(y, k + j - b * seam));
    }
}

static void the_proofs_matrix_is_definite_just_below_its_least_eigenvalue(void **state) {
  (void)state;
  for (int k = 0; k < 48; k++) {
    const pair_shape size = {GPGCD_COMPLEX, 5 + k / 2 % 4 * 3, 9, 1 + k / 8 % 5};
    const int is_above = k % 2, seam = size.n - size.d + 1, lifts = k % 3 ? LIFTS : 0;
    workspace space = new_workspace();
    structured_proof proof;
    pair_state pairs = {.size = size};
    take_proof(&proof, &space, size);
    plain_matrix *n = plain_zeros(size.m + seam, proof.column.count);
    for (int b = 0; b < 2; b++) {
      const int degree = b ? size.n : size.m;
      pairs.targets[b] = arbitrary_series(&space, degree + 1, 10 * (uint64_t)(k + b + 1));
      pairs.point.cofactors[b] = arbitrary_series(&space, degree - size.d + 1, (uint64_t)b);
      add_convolution(n, 0, b * seam, b ? n->columns - seam : seam, pairs.targets[b], 1);
    }
    plain_matrix *a = plain_gram(n);
    correct_arbitrarily(&proof, &space, &pairs, lifts, 0.02, a);
    double values[MOST_ORDER];
    plain_eigenvalues(a, values);
    const reals taken = splat(values[0] + (is_above ? 1e-8 : -1e-8));
    assert_int_equal(any(is_definite(&proof, &pairs, (const reals[]){taken, taken}, splat(0.02), lifts)),
                     !is_above);
  }
}

static void the_peak_is_bounded_closely_from_above(void **state) {
  (void)state;
  for (int degree = 0; degree < 60; degree++) {
    workspace space = new_workspace();
    peak_finder finder;
    take_peak_finder(&finder, &space, degree);
    const series cofactors[] = {arbitrary_series(&space, degree + 1, (uint64_t)degree),
                                arbitrary_series(&space, degree / 2 + 1, 100)};
    double most = 0;
    for (int point = 0; point < 2000; point++) {
      const double complex z = cexp(I * (point * 6.283185307179586 / 2000));
      double complex values[2] = {0};
      for (int b = 0; b < 2; b++)
        for (int i = 0; i < cofactors[b].count; i++)
          values[b] = values[b] * z + entry_at(cofactors[b], i);
      most = fmax(most, hypot(cabs(values[0]), cabs(values[1])));
    }
    const double peak = find_peak(&finder, cofactors)[0];
    assert_true(peak >= most && peak < 1.04 * most);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_bordered_solve_inverts_the_gram_matrix),
      cmocka_unit_test(the_pivots_are_positive_just_below_the_least_eigenvalue),
      cmocka_unit_test(the_proofs_matrix_is_definite_just_below_its_least_eigenvalue),
      cmocka_unit_test(the_peak_is_bounded_closely_from_above)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
