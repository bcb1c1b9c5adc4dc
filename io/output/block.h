/* The datasets of a batch's results, and a block of rows of all of them in one piece of memory. */
#ifndef GPGCD_IO_OUTPUT_BLOCK_H
#define GPGCD_IO_OUTPUT_BLOCK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { MOST_COLUMNS = 24, COLUMN_NAME_SIZE = 32 };

typedef enum {
  CELL_COEFFICIENT,
  CELL_DOUBLE,
  CELL_INT64,
  CELL_INT32,
  CELL_INT8,
  CELL_BITS,
  CELL_COMPLEX,
  CELL_KINDS
} cell_kind;

/* A dataset of shape (rows, depth, width), without those of the last two that are 0. */
typedef struct {
  char name[COLUMN_NAME_SIZE];
  cell_kind kind;
  size_t depth, width;
  bool is_ragged; /* of shape (rows), each with up to `width` cells */
  const char *(*flag_name)(
      int); /* or NULL; names the values, or the bits, from 0 on, and gives NULL past the last */
} output_column;

typedef struct {
  bool is_complex;
  size_t count;
  output_column columns[MOST_COLUMNS];
} row_layout;

static inline size_t coefficient_bytes(bool is_complex) { return (is_complex ? 2 : 1) * sizeof(double); }

/* Columns are numbered as in the layout. Bytes are of one cell, of one row, and of one row of all columns. */
size_t cell_bytes(const row_layout *layout, size_t which);
size_t column_bytes(const row_layout *layout, size_t which);
size_t layout_bytes(const row_layout *layout);

static inline bool cell_is_complex(const row_layout *layout, size_t which) {
  const cell_kind kind = layout->columns[which].kind;
  return kind == CELL_COMPLEX || (kind == CELL_COEFFICIENT && layout->is_complex);
}

/* `layout->count` if there is none of that name. */
size_t layout_find(const row_layout *layout, const char *name);

/* In a ragged column the rows follow each other without padding. */
typedef struct {
  row_layout layout;
  size_t count;
  void *columns[MOST_COLUMNS];
  uint32_t *lengths[MOST_COLUMNS]; /* of the rows of a ragged column */
} result_block;

size_t block_bytes(const row_layout *layout, size_t count);
result_block block_at(void *memory, const row_layout *layout, size_t count);

/* NULL if there is none of that name. */
void *block_column(const result_block *block, const char *name);

#endif
