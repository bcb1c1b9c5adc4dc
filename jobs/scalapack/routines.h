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
pgetrf_routine pdgetrf_, pzgetrf_;
pgetrs_routine pdgetrs_, pzgetrs_;
pgeqrf_routine pdgeqrf_, pzgeqrf_;
pormqr_routine pdormqr_, pzunmqr_;
ptrsm_routine pdtrsm_, pztrsm_;

#endif
