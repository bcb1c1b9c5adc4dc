/* The back end for one process. It calls the Fortran names, which every LAPACK has. */
#include "matrix/backend.h"
#include "matrix/blocks.h"
#include "problem/polynomial.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#ifdef GPGCD_LOAD_LAPACK
#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#endif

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
typedef void getrf_routine(const int *m, const int *n, double *a, const int *lda, void *ipiv, int *info);
typedef void getrs_routine(const char *trans, const int *n, const int *nrhs, const double *a, const int *lda,
                           const void *ipiv, double *b, const int *ldb, int *info, size_t);

typedef struct {
  geqrt_routine *geqrt;
  gemqrt_routine *gemqrt;
  trsm_routine *trsm;
  getrf_routine *getrf;
  getrs_routine *getrs;
  const char *adjoint;
} routine_table;

#ifdef GPGCD_LOAD_LAPACK

static routine_table ROUTINES[] = {[GPGCD_REAL] = {.adjoint = "T"}, [GPGCD_COMPLEX] = {.adjoint = "C"}};
static bool is_loaded;

/* ISO C has no cast from dlsym's pointer to a function's, so it is copied. */
static bool load_routine(void *library, char prefix, const char *name, void *routine) {
  char symbol[16];
  (void)snprintf(symbol, sizeof symbol, "%c%s_", prefix, name);
  void *address = dlsym(library, symbol);
  memcpy(routine, &address, sizeof address);
  return address != NULL;
}

static void load_lapack(void) {
#ifdef __APPLE__
  static const char *const files[] = {"libopenblas.dylib", "liblapack.dylib"};
#else
  static const char *const files[] = {"liblapack.so.3", "libopenblas.so.0", "libflexiblas.so.3",
                                      "libmkl_rt.so"};
#endif
  for (size_t i = 0; i < sizeof files / sizeof *files && !is_loaded; i++) {
    void *library = dlopen(files[i], RTLD_NOW | RTLD_LOCAL);
    is_loaded = library != NULL;
    for (gpgcd_field field = GPGCD_REAL; field <= GPGCD_COMPLEX && is_loaded; field++) {
      routine_table *table = &ROUTINES[field];
      const char prefix = field == GPGCD_REAL ? 'd' : 'z';
      is_loaded = load_routine(library, prefix, "geqrt", &table->geqrt) &&
                  load_routine(library, prefix, "gemqrt", &table->gemqrt) &&
                  load_routine(library, prefix, "trsm", &table->trsm) &&
                  load_routine(library, prefix, "getrf", &table->getrf) &&
                  load_routine(library, prefix, "getrs", &table->getrs);
    }
  }
}

bool lapack_is_available(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  return pthread_once(&once, load_lapack) == 0 && is_loaded;
}

#else

getrf_routine dgetrf_, zgetrf_;
getrs_routine dgetrs_, zgetrs_;
geqrt_routine dgeqrt_, zgeqrt_;
gemqrt_routine dgemqrt_, zgemqrt_;
trsm_routine dtrsm_, ztrsm_;

static const routine_table ROUTINES[] = {
    [GPGCD_REAL] = {dgeqrt_, dgemqrt_, dtrsm_, dgetrf_, dgetrs_, "T"},
    [GPGCD_COMPLEX] = {zgeqrt_, zgemqrt_, ztrsm_, zgetrf_, zgetrs_, "C"}};

bool lapack_is_available(void) { return true; }

#endif

/* Columns to a panel. Wide panels pay only once the matrix has left the cache. */
enum { NARROW_PANEL = 16, WIDE_PANEL = 64, WIDE_FROM_COLUMNS = 512 };

/* `matrix` is the one allocation. Other arrays follow each one that BLAS reads, and a spare column the last,
 * because OpenBLAS 0.3.21's zgemv reads past its arguments. */
typedef struct {
  factor_size size;
  int panel;
  double *matrix, *vectors, *work;
  double *reflectors; /* QR's triangular factors of panels, or LU's pivots */
} lapack_factors;

static int panel_width(int columns) {
  const int panel = columns < WIDE_FROM_COLUMNS ? NARROW_PANEL : WIDE_PANEL;
  return panel < columns ? panel : columns;
}

typedef struct {
  size_t matrix, reflectors, vectors, work;
} entry_counts;

static entry_counts count_entries(factor_size size) {
  const size_t panel = panel_width(size.columns);
  return (entry_counts){.matrix = (size_t)size.rows * size.columns,
                        .reflectors = panel * size.columns,
                        .vectors = (size_t)size.rows * size.most_vectors,
                        .work = panel * ((size_t)size.columns + size.most_vectors) + size.rows};
}

static size_t total(entry_counts counts) {
  return counts.matrix + counts.reflectors + counts.vectors + counts.work;
}

static factor_needs needs(void *state, factor_size size) {
  (void)state;
  const entry_counts counts = count_entries(size);
  return (factor_needs){.bytes = (double)total(counts) * (double)field_bytes(size.field, 1),
                        .addressable = field_doubles(size.field, counts.matrix) <= INT_MAX &&
                                       field_doubles(size.field, counts.vectors) <= INT_MAX};
}

static void *factor(void *state, factor_size size, const block_matrix *a) {
  (void)state;
  const entry_counts counts = count_entries(size);
  lapack_factors *held = malloc(sizeof *held);
  double *memory = aligned_doubles(field_doubles(size.field, total(counts)));
  if (!held || !memory) {
    free(held);
    free(memory);
    return NULL;
  }
  *held = (lapack_factors){.size = size, .panel = panel_width(size.columns), .matrix = memory};
  held->reflectors = held->matrix + field_doubles(size.field, counts.matrix);
  held->vectors = held->reflectors + field_doubles(size.field, counts.reflectors);
  held->work = held->vectors + field_doubles(size.field, counts.vectors);
  blocks_fill(a, (matrix_window){0, 0, size.rows, size.columns}, held->matrix, size.rows);
  int info = 0; /* a zero pivot shows later, in a result that is not finite */
  if (size.kind == FACTOR_LU)
    ROUTINES[size.field].getrf(&size.rows, &size.columns, held->matrix, &size.rows, held->reflectors, &info);
  else
    ROUTINES[size.field].geqrt(&size.rows, &size.columns, &held->panel, held->matrix, &size.rows,
                               held->reflectors, &held->panel, held->work, &info);
  return held;
}

static void multiply_q(void *handle, bool adjoint, int count, double *vectors) {
  const lapack_factors *held = handle;
  const factor_size size = held->size;
  const size_t bytes = field_bytes(size.field, (size_t)size.rows * count);
  int info = 0;
  memcpy(held->vectors, vectors, bytes);
  ROUTINES[size.field].gemqrt("L", adjoint ? ROUTINES[size.field].adjoint : "N", &size.rows, &count,
                              &size.columns, &held->panel, held->matrix, &size.rows, held->reflectors,
                              &held->panel, held->vectors, &size.rows, held->work, &info, 1, 1);
  memcpy(vectors, held->vectors, bytes);
}

static void divide_r(void *handle, bool adjoint, int count, double *vectors) {
  const lapack_factors *held = handle;
  const factor_size size = held->size;
  const size_t bytes = field_bytes(size.field, (size_t)size.columns * count);
  const double one[] = {1, 0};
  memcpy(held->vectors, vectors, bytes);
  ROUTINES[size.field].trsm("L", "U", adjoint ? ROUTINES[size.field].adjoint : "N", "N", &size.columns,
                            &count, one, held->matrix, &size.rows, held->vectors, &size.columns, 1, 1, 1, 1);
  memcpy(vectors, held->vectors, bytes);
}

static void divide_lu(void *handle, int count, double *vectors) {
  const lapack_factors *held = handle;
  const factor_size size = held->size;
  const size_t bytes = field_bytes(size.field, (size_t)size.rows * count);
  int info = 0;
  memcpy(held->vectors, vectors, bytes);
  ROUTINES[size.field].getrs("N", &size.rows, &count, held->matrix, &size.rows, held->reflectors,
                             held->vectors, &size.rows, &info, 1);
  memcpy(vectors, held->vectors, bytes);
}

static void release(void *handle) {
  lapack_factors *held = handle;
  free(held->matrix);
  free(held);
}

static bool everywhere(void *state, bool holds) {
  (void)state;
  return holds;
}

const dense_backend lapack_backend = {.needs = needs,
                                      .factor = factor,
                                      .multiply_q = multiply_q,
                                      .divide_r = divide_r,
                                      .divide_lu = divide_lu,
                                      .release = release,
                                      .everywhere = everywhere};
