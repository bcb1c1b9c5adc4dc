/* Finds the caller's outputs by name. */
#ifndef GPGCD_API_COLUMNS_H
#define GPGCD_API_COLUMNS_H

#include "api/solver.h"

/* RESULT_COUNT for none. */
result_column column_named(const char *name);

/* NULL if that column is not among the outputs. */
const gpgcd_output *output_of(const gpgcd_solved *solved, result_column column);

/* A sheet with no outputs yet. False when memory has run out. */
bool sheet_begin(arena *memory, const gpgcd_batch *batch, result_sheet *sheet);

/* Checks the batch and the outputs, and enters those in a sheet on the solver's scratch memory. */
gpgcd_error sheet_of_outputs(gpgcd_solver *solver, const gpgcd_solved *work, result_sheet *sheet);

size_t entry_bytes(gpgcd_type type);

/* The bytes of one problem's entry in a column. */
size_t column_row_bytes(const gpgcd_batch *batch, result_column column, size_t operand, size_t width);
size_t output_row_bytes(const gpgcd_batch *batch, const gpgcd_output *output);

#endif
