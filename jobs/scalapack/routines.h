/* The routines of ScaLAPACK and its BLACS that are used, since it installs no header. */
#ifndef GPGCD_SCALAPACK_ROUTINES_H
#define GPGCD_SCALAPACK_ROUTINES_H

#include <mpi.h>
#include <stddef.h>

int Csys2blacs_handle(MPI_Comm communicator);
void Cfree_blacs_system_handle(int handle);
void Cblacs_gridinit(int *context, const char *order, int rows, int columns);
void Cblacs_gridinfo(int context, int *rows, int *columns, int *row, int *column);
void Cblacs_gridexit(int context);
void Cblacs_set(int context, int what, const int *value);

/* How many of `count` rows or columns fall to `process` of `processes`. */
int numroc_(const int *count, const int *block, const int *process, const int *first, const int *processes);

enum { DENSE_DESCRIPTOR = 1 };

/* An array descriptor: nine integers, in this order. */
typedef struct {
  int type, context, rows, columns, row_block, column_block, first_row, first_column, stride;
} descriptor;

/* The real and complex routines differ only in what their arrays hold. Trailing sizes are the lengths of the
 * character arguments. */
typedef void pgeqrf_routine(const int *m, const int *n, double *a, const int *ia, const int *ja,
                            const descriptor *desca, double *tau, double *work, const int *lwork, int *info);
typedef void pormqr_routine(const char *side, const char *trans, const int *m, const int *n, const int *k,
                            double *a, const int *ia, const int *ja, const descriptor *desca,
                            const double *tau, double *c, const int *ic, const int *jc,
                            const descriptor *descc, double *work, const int *lwork, int *info, size_t,
                            size_t);
typedef void ptrsm_routine(const char *side, const char *uplo, const char *trans, const char *diag,
                           const int *m, const int *n, const double *alpha, const double *a, const int *ia,
                           const int *ja, const descriptor *desca, double *b, const int *ib, const int *jb,
                           const descriptor *descb, size_t, size_t, size_t, size_t);
typedef void pgetrf_routine(const int *m, const int *n, double *a, const int *ia, const int *ja,
                            const descriptor *desca, void *ipiv, int *info);
typedef void pgetrs_routine(const char *trans, const int *n, const int *nrhs, const double *a, const int *ia,
                            const int *ja, const descriptor *desca, void *ipiv, double *b, const int *ib,
                            const int *jb, const descriptor *descb, int *info, size_t);
typedef void plaset_routine(const char *uplo, const int *m, const int *n, const double *alpha,
                            const double *beta, double *a, const int *ia, const int *ja,
                            const descriptor *desca, size_t);
typedef void placpy_routine(const char *uplo, const int *m, const int *n, const double *a, const int *ia,
                            const int *ja, const descriptor *desca, double *b, const int *ib, const int *jb,
                            const descriptor *descb, size_t);
typedef double plange_routine(const char *norm, const int *m, const int *n, const double *a, const int *ia,
                              const int *ja, const descriptor *desca, double *work, size_t);
typedef pgeqrf_routine pgeqr2_routine;
typedef void plarft_routine(const char *direct, const char *storev, const int *n, const int *k, double *v,
                            const int *iv, const int *jv, const descriptor *descv, const double *tau,
                            double *t, double *work, size_t, size_t);
typedef void plarfb_routine(const char *side, const char *trans, const char *direct, const char *storev,
                            const int *m, const int *n, const int *k, double *v, const int *iv, const int *jv,
                            const descriptor *descv, double *t, double *c, const int *ic, const int *jc,
                            const descriptor *descc, double *work, size_t, size_t, size_t, size_t);
typedef void pgemm_routine(const char *transa, const char *transb, const int *m, const int *n, const int *k,
                           const double *alpha, const double *a, const int *ia, const int *ja,
                           const descriptor *desca, const double *b, const int *ib, const int *jb,
                           const descriptor *descb, const double *beta, double *c, const int *ic,
                           const int *jc, const descriptor *descc, size_t, size_t);
plaset_routine pdlaset_, pzlaset_;
placpy_routine pdlacpy_, pzlacpy_;
plange_routine pdlange_, pzlange_;
pgeqr2_routine pdgeqr2_, pzgeqr2_;
plarft_routine pdlarft_, pzlarft_;
plarfb_routine pdlarfb_, pzlarfb_;
pgemm_routine pdgemm_, pzgemm_;
pgetrf_routine pdgetrf_, pzgetrf_;
pgetrs_routine pdgetrs_, pzgetrs_;
pgeqrf_routine pdgeqrf_, pzgeqrf_;
pormqr_routine pdormqr_, pzunmqr_;
ptrsm_routine pdtrsm_, pztrsm_;

#endif
