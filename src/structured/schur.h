/* The generalised Schur algorithm: M = L D L^H in O(n^2) from M's first column and its displacement
 *
 *     M[i][j] - M[i-1][j-1] = sum over r of weight_r g_r[i] conj(g_r[j]),    i, j >= 1.
 *
 * Each column of L D is the one before it, moved down and updated by one rank-one term after another. The
 * updates are Givens and hyperbolic rotations without square roots: two multiplications an entry. For a
 * Toeplitz matrix this is Bareiss's algorithm. */
#ifndef GPGCD_STRUCTURED_SCHUR_H
#define GPGCD_STRUCTURED_SCHUR_H

#include "kernel/product.h"

enum {
  MAX_GENERATORS = 5,
  MAX_ROTATIONS = 9, /* of one column, where no factor is kept */
  /* A factor is kept whole if it has no more entries than the first, or a band no wider than the second. */
  MOST_KEPT_ENTRIES = 1 << 23,
  WIDEST_KEPT_BAND = 64,
  SEGMENT_COLUMNS = 2048,
  COLUMNS_BETWEEN_LOOKS = 256
};

/* Leaving out a generator changes M by at most the band times its weighted square. Below this share of the
 * pivot, that is far less than rounding does. */
#define SPENT_GENERATOR 1e-22

typedef struct {
  series entries; /* g[1], g[2], ...; the factorisation uses them up */
  reals weight;
} generator;

typedef struct {
  reals pivot, inverse;
} schur_pivot;

/* All that the columns after one follow from. */
typedef struct {
  series column;
  generator generators[MAX_GENERATORS];
  schur_pivot corner;
} schur_state;

typedef struct {
  int order, band;       /* no column has more than `band` entries below the diagonal */
  series columns;        /* of L D below the diagonal, one after another */
  int last_column;       /* of a band, that is stored: the later ones repeat it */
  series inverse_pivots; /* real */
  mask definite;         /* every pivot was positive */

  /* If `segment` is not 0, only the state at every so many columns is kept, and `columns` is scratch. */
  int segment, rank;
  series saved;
  schur_state working;
} factorisation;

INLINE int column_length(const factorisation *factor, int k, int order) {
  return IS_LONE ? lesser_of(factor->band, order - k - 1) : order - k - 1;
}

INLINE bool is_banded(const factorisation *factor) { return IS_LONE && 2 * factor->band < factor->order; }

/* Rows from k + 1 of column k. A smaller `order` gives the factor of a leading submatrix. */
INLINE series column_of(const factorisation *factor, int k, int order) {
  return slice(factor->columns,
               is_banded(factor) ? (ptrdiff_t)lesser_of(k, factor->last_column) * factor->band
                                 : (ptrdiff_t)k * (2 * factor->order - k - 1) / 2,
               column_length(factor, k, order));
}

/* Of the states that were saved before column k. Each has a column and the generators, with a number for
 * each. */
INLINE size_t saved_entries(const factorisation *factor, int rank, int k) {
  size_t entries = 0;
  for (int first = 0; first < k; first += factor->segment)
    entries += (size_t)(rank + 1) * ((size_t)column_length(factor, first, factor->order) + 1);
  return entries;
}

/* Only a lone layout makes use of a band, which only a Toeplitz matrix may have. Substitution reads a few
 * entries of each column whatever the band. */
static void take_factorisation(factorisation *factor, workspace *space, int order, int band, int most_rank) {
  factor->order = order;
  factor->band = IS_LONE ? lesser_of(greater_of(band, PRODUCT_BLOCK), order) : order;
  size_t entries = (size_t)order * (size_t)lesser_of(2 * factor->band, order) / 2 + 1;
  factor->segment = entries > MOST_KEPT_ENTRIES && factor->band > WIDEST_KEPT_BAND ? SEGMENT_COLUMNS : 0;
  if (IS_LONE && factor->segment) {
    entries = SEGMENT_COLUMNS * SEGMENT_COLUMNS / 2;
    factor->saved = take_capacity(space, saved_entries(factor, most_rank, order));
    factor->working.column = take(space, order);
    for (int r = 0; r < most_rank; r++)
      factor->working.generators[r].entries = take(space, order);
  }
  factor->columns = take_capacity(space, entries);
  factor->inverse_pivots = take(space, order);
}

/* Saves the state that holds column k, or restores it. Past the band a generator is 0. */
static void exchange_state(const factorisation *factor, schur_state *state, int k, bool saves) {
  const int length = column_length(factor, k, factor->order);
  series stored = slice(factor->saved, (ptrdiff_t)saved_entries(factor, factor->rank, k), length);
  for (int r = -1; r < factor->rank; r++, stored = slice(stored, length + 1, length)) {
    const series own =
        r < 0 ? head(state->column, length) : slice(state->generators[r].entries, k, factor->order - k - 1);
    reals *number_of_it = r < 0 ? &state->corner.pivot : &state->generators[r].weight;
    if (saves) {
      copy(stored, own);
      put(stored, length, from_real(*number_of_it));
    } else {
      copy(own, stored);
      *number_of_it = get(stored, length).re;
    }
  }
  state->corner.inverse = 1 / state->corner.pivot;
}

typedef struct {
  number into_column, out_of_generator;
  reals kept;
} rotation;

/* Those that make column k, from the generators' entries in its row. */
INLINE void find_rotations(rotation *turns, schur_pivot *corner, generator *generators, int rank, int k) {
  UNROLLED for (int r = 0; r < rank; r++) {
    const number top = get(generators[r].entries, k - 1);
    const reals weight = generators[r].weight, pivot = corner->pivot,
                updated = fused(weight, square(top), pivot);
    turns[r] =
        (rotation){scaled(conjugate(top), weight), scaled(top, corner->inverse), updated * corner->inverse};
    *corner = (schur_pivot){updated, 1 / updated};
    generators[r].weight = weight * pivot * corner->inverse;
  }
}

/* Turns the generator's entry g, and returns the column's. The mixed form is for a negative weight. It costs
 * a third more and is backward stable (Bojanczyk, Brent, Van Dooren and de Hoog). */
INLINE number rotate(rotation turn, number entry, number *g, bool is_mixed) {
  const number before = *g;
  *g = subtract_product(before, turn.out_of_generator, entry);
  return is_mixed ? add_product(scaled(entry, turn.kept), turn.into_column, *g)
                  : add_product(entry, turn.into_column, before);
}

/* Makes column k from the one before it, which may be in the same place. Rotations from `first_mixed` on are
 * mixed. */
INLINE void rotate_column(schur_pivot *corner, generator *generators, series column, series previous,
                          int rank, int first_mixed, int k) {
  rotation turns[MAX_ROTATIONS];
  find_rotations(turns, corner, generators, rank, k);
  for (int i = 0; i < column.count; i += SPAN) {
    number entry = load(head(previous, column.count), i);
    UNROLLED for (int r = 0; r < rank; r++) {
      const series rest = slice(generators[r].entries, k, column.count);
      number g = load(rest, i);
      entry = rotate(turns[r], entry, &g, r >= first_mixed);
      store(rest, i, g);
    }
    store(column, i, entry);
  }
}

/* Columns k and k + 1 in one pass, to the same bits: real lanes are bound by the stores of the generators.
 * Returns the corner of the first. */
INLINE schur_pivot advance_twice(schur_state *state, series first, series second, int rank, int k) {
  rotation turns[2][MAX_GENERATORS];
  find_rotations(turns[0], &state->corner, state->generators, rank, k);
  const schur_pivot between = state->corner;
  number above = get(state->column, 0);
  UNROLLED for (int r = 0; r < rank; r++) {
    number g = get(state->generators[r].entries, k);
    above = rotate(turns[0][r], above, &g, false);
    put(state->generators[r].entries, k, g);
  }
  put(first, 0, above);
  find_rotations(turns[1], &state->corner, state->generators, rank, k + 1);
  for (int i = 1; i < first.count; i++) {
    number entry = load(state->column, i);
    UNROLLED for (int r = 0; r < rank; r++) {
      number g = load(state->generators[r].entries, k + i);
      entry = rotate(turns[0][r], entry, &g, false);
      above = rotate(turns[1][r], above, &g, false);
      put(state->generators[r].entries, k + i, g);
    }
    put(second, i - 1, above);
    put(first, i, above = entry);
  }
  state->column = second;
  return between;
}

INLINE void advance(schur_state *state, series column, series previous, int rank, int k) {
  rotate_column(&state->corner, state->generators, column, previous, rank, rank, k);
}

/* The columns of a banded Toeplitz matrix's factor tend to a limit, as its generator dies away. */
INLINE bool has_reached_limit(const schur_state *state, int k) {
  const generator *only = &state->generators[0];
  const reals left = absolute(only->weight) * norm_squared(slice(only->entries, k, state->column.count));
  return any(less(left, SPENT_GENERATOR * state->corner.pivot));
}

/* Positive weights come first, so that no partial pivot is negative. The last of the `rank` generators is
 * made here, from `first_column`, which it uses up. */
INLINE void factorise(factorisation *factor, series first_column, const generator *generators, int rank) {
  factor->rank = rank;
  const int order = factor->last_column = factor->order;
  const factorisation into = *factor;
  const bool is_segmented = IS_LONE && into.segment;
  schur_state state = {.column = is_segmented ? into.working.column : column_of(&into, 0, order),
                       .corner.pivot = get(first_column, 0).re};
  state.corner.inverse = 1 / state.corner.pivot;
  UNROLLED for (int r = 0; r < rank - 1; r++) { state.generators[r] = generators[r]; }
  state.generators[rank - 1] = (generator){tail(first_column, 1), -state.corner.inverse};
  copy(state.column, tail(first_column, 1));
  mask definite = all_lanes();
  const bool may_end_early = rank == 1 && is_banded(&into) && !is_segmented;
  for (int k = 0; k < order; k++) {
    if (!IS_LONE && PARTS == 1 && k > 0 && k + 1 < order) {
      const schur_pivot first =
          advance_twice(&state, column_of(&into, k, order), column_of(&into, k + 1, order), rank, k);
      definite &= less(splat(0), first.pivot);
      put(into.inverse_pivots, k++, from_real(first.inverse));
    } else if (k > 0) {
      const series column =
          is_segmented ? head(state.column, column_length(&into, k, order)) : column_of(&into, k, order);
      advance(&state, column, state.column, rank, k);
      state.column = column;
    }
    if (is_segmented && k % into.segment == 0) {
      schur_state saved = state; /* a copy, so that the state itself can stay in registers */
      exchange_state(factor, &saved, k, true);
    }
    definite &= less(splat(0), state.corner.pivot);
    put(into.inverse_pivots, k, from_real(state.corner.inverse));
    if (may_end_early && (k + 1) % COLUMNS_BETWEEN_LOOKS == 0 && has_reached_limit(&state, k)) {
      factor->last_column = k;
      fill(slice(into.inverse_pivots, k, order - k), from_real(state.corner.inverse));
      break;
    }
  }
  factor->definite = definite;
}

static void factorise_toeplitz(factorisation *factor, series first_column) {
  factorise(factor, first_column, NULL, 1);
}

#endif
