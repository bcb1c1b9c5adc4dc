/* The back end for one process. It calls the Fortran names, which every LAPACK has. */
#include "dense/backend.h"
#include "dense/blocks.h"
#include "dense/polynomial.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* The real and complex routines differ only in what their arrays hold. Trailing sizes are the lengths of the
 * character arguments. */
typedef void geqrt_routine(const int *m, const int *n, const int *nb, double *a, const int *lda, double *t,
                           const int *ldt, double *work, int *info);
typedef void gemqrt_routine(const char *side, const char *trans, const int *m, const int *n, const int *k,
                            const int *nb, const double *v, const int *ldv, const double *t, const int *ldt,
                            double *c, const int *ldc, double *work, int *info, size_t, size_t);
typedef void trsm_routine(const char *side, const char *uplo, const char *trans, const char *diag,
                          const int *m, const int *n, const double *alpha, const double *a, const int *lda,
                          double *b, const int *ldb, size_t, size_t, size_t, size_t);
geqrt_routine dgeqrt_, zgeqrt_;
gemqrt_routine dgemqrt_, zgemqrt_;
trsm_routine dtrsm_, ztrsm_;

static const struct {
  geqrt_routine *geqrt;
  gemqrt_routine *gemqrt;
  trsm_routine *trsm;
  const char *adjoint;
} ROUTINES[] = {
    [GPGCD_REAL] = {dgeqrt_, dgemqrt_, dtrsm_, "T"}, [GPGCD_COMPLEX] = {zgeqrt_, zgemqrt_, ztrsm_, "C"}};

/* Columns to a panel. Wide panels pay only once the matrix has left the cache. */
enum { NARROW_PANEL = 16, WIDE_PANEL = 64, WIDE_FROM_COLUMNS = 512 };

/* `matrix` is the one allocation. Other arrays follow each one that BLAS reads, and a spare column the last,
 * because OpenBLAS 0.3.21's zgemv reads past its arguments. */
typedef struct {
  qr_size size;
  int panel;
  double *matrix, *reflectors, *vectors, *work;
} factors;

static int panel_width(int columns) {
  const int panel = columns < WIDE_FROM_COLUMNS ? NARROW_PANEL : WIDE_PANEL;
  return panel < columns ? panel : columns;
}

typedef struct {
  size_t matrix, reflectors, vectors, work;
} entry_counts;

static entry_counts count_entries(qr_size size) {
  const size_t panel = panel_width(size.columns);
  return (entry_counts){.matrix = (size_t)size.rows * size.columns,
                        .reflectors = panel * size.columns,
                        .vectors = (size_t)size.rows * size.most_vectors,
                        .work = panel * ((size_t)size.columns + size.most_vectors) + size.rows};
}

static size_t total(entry_counts counts) {
  return counts.matrix + counts.reflectors + counts.vectors + counts.work;
}

static qr_needs needs(void *state, qr_size size) {
  (void)state;
  const entry_counts counts = count_entries(size);
  return (qr_needs){.bytes = (double)total(counts) * (double)field_bytes(size.field, 1),
                    .addressable = counts.matrix <= INT_MAX && counts.vectors <= INT_MAX};
}

static void *factor(void *state, qr_size size, const block_matrix *a) {
  (void)state;
  const entry_counts counts = count_entries(size);
  factors *qr = malloc(sizeof *qr);
  double *memory = aligned_doubles(field_doubles(size.field, total(counts)));
  if (!qr || !memory) {
    free(qr);
    free(memory);
    return NULL;
  }
  *qr = (factors){.size = size, .panel = panel_width(size.columns), .matrix = memory};
  qr->reflectors = qr->matrix + field_doubles(size.field, counts.matrix);
  qr->vectors = qr->reflectors + field_doubles(size.field, counts.reflectors);
  qr->work = qr->vectors + field_doubles(size.field, counts.vectors);
  blocks_fill(a, (matrix_window){0, 0, size.rows, size.columns}, qr->matrix, size.rows);
  int info = 0; /* reports only illegal arguments */
  ROUTINES[size.field].geqrt(&size.rows, &size.columns, &qr->panel, qr->matrix, &size.rows, qr->reflectors,
                             &qr->panel, qr->work, &info);
  return qr;
}

static void multiply_q(void *handle, bool adjoint, int count, double *vectors) {
  const factors *qr = handle;
  const qr_size size = qr->size;
  const size_t bytes = field_bytes(size.field, (size_t)size.rows * count);
  int info = 0;
  memcpy(qr->vectors, vectors, bytes);
  ROUTINES[size.field].gemqrt("L", adjoint ? ROUTINES[size.field].adjoint : "N", &size.rows, &count,
                              &size.columns, &qr->panel, qr->matrix, &size.rows, qr->reflectors, &qr->panel,
                              qr->vectors, &size.rows, qr->work, &info, 1, 1);
  memcpy(vectors, qr->vectors, bytes);
}

static void divide_r(void *handle, bool adjoint, int count, double *vectors) {
  const factors *qr = handle;
  const qr_size size = qr->size;
  const size_t bytes = field_bytes(size.field, (size_t)size.columns * count);
  const double one[] = {1, 0};
  memcpy(qr->vectors, vectors, bytes);
  ROUTINES[size.field].trsm("L", "U", adjoint ? ROUTINES[size.field].adjoint : "N", "N", &size.columns,
                            &count, one, qr->matrix, &size.rows, qr->vectors, &size.columns, 1, 1, 1, 1);
  memcpy(vectors, qr->vectors, bytes);
}

static void release(void *handle) {
  factors *qr = handle;
  free(qr->matrix);
  free(qr);
}

static bool everywhere(void *state, bool holds) {
  (void)state;
  return holds;
}

const dense_backend lapack_backend = {NULL, needs, factor, multiply_q, divide_r, release, everywhere};
