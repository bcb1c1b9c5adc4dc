/* The dense kernel's QR against LAPACK's, and Sinkhorn's balance against a plain loop. */
#include "support/kernel_instance.h"

#include "dense/subresultant.h"

/* Three rows begin at each column of the band. Heavy rows come in no order. */
static void check_least_squares(matrix_form form, double heaviest) {
  const int unknowns = form.band_columns + form.border - 1, rows = 3 * form.band_columns + 2 * form.border;
  workspace space = new_workspace();
  triangle r;
  plain_matrix *a = plain_zeros(rows, unknowns);
  double complex b[MOST_ORDER];
  const series x = take(&space, unknowns);
  take_triangle(&r, &space, form);
  begin_triangle(&r, splat(0));
  for (int i = 0, light = rows, heavy = 0; i < rows; i++) {
    const int first = lesser_of(i / 3, form.band_columns),
              end = lesser_of(first + form.width, form.band_columns);
    const matrix_row row = add_row(&r, first, end, form.border);
    const double weight = i % 16 == 5 ? heaviest : 1;
    const int sorted = i % 16 == 5 ? heavy++ : --light; /* LAPACK needs the heavy ones first */
    for (int j = first; j <= unknowns; j++) {
      const double complex value = j >= end && j < form.band_columns ? 0 : weight * arbitrary((uint64_t)i, j);
      if (j < end || j >= form.band_columns)
        set_entry(j < end ? row.band : row.border, j < end ? j : j - form.band_columns, value);
      *(j < unknowns ? &a->at[j][sorted] : &b[sorted]) = value;
    }
  }
  flush_rows(&r);
  take_right_side(&r, x);
  solve_upper(&r, x);
  plain_least_squares(a, b);
  for (int j = 0; j < unknowns; j++)
    assert_true(cabs(conj(entry_at(x, j)) - b[j]) < 1e-11);
}

static void qr_solves_least_squares_as_lapack_does(void **state) {
  (void)state;
  check_least_squares((matrix_form){25, 4, 1, true, true}, 1);
  check_least_squares((matrix_form){22, 9, 12, true, true}, 1);
  check_least_squares((matrix_form){0, 0, 41, true, true}, 1);
  check_least_squares((matrix_form){0, 0, 15, true, true}, 1e8); /* one block */
}

static void sinkhorn_evens_out_the_rows_and_columns(void **state) {
  const planted pairs = plant_hard(GRADED_ROOTS, (pair_shape){GPGCD_COMPLEX, 9, 12, 4}, 8, 0, 1);
  for (size_t k = 0; k < pairs.count; k++) {
    task *job = task_of(*state, pairs, k, NULL, (weighting){.componentwise = true});
    dense_state s;
    scaled_subresultant n;
    double row_sums[MOST_ORDER] = {0};
    take_state(&s, new_workspace(), job, OPERATION_START);
    s.lanes = group_at(&job, 0, 1);
    pack_problem(&s, false);
    factorise_subresultant(&n, &s, splat(0));
    const double mean = (double)n.rows.count / s.scales.cofactors.count;
    for (int b = 0; b < 2; b++) {
      const member m = b ? n.q : n.p;
      const series columns = b ? n.of_q : n.of_p;
      for (int j = 0; j < columns.count; j++) {
        double sum = 0;
        for (int i = 0; i < m.length; i++) {
          const double entry =
              creal(entry_at(n.rows, i + j) * entry_at(columns, j)) / job->problem->weights[m.at + i];
          row_sums[i + j] += entry;
          sum += entry;
        }
        assert_true(sum > mean / 1.5 && sum < mean * 1.5);
      }
    }
    for (int t = 0; t < n.rows.count; t++)
      assert_true(fabs(row_sums[t] - 1) < 1e-13);
  }
  free_planted(pairs);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(qr_solves_least_squares_as_lapack_does),
                                     WITH_SOLVER(sinkhorn_evens_out_the_rows_and_columns)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
