/* Without weights, polynomials of one degree all have the same C(H). It is then factored once, by Householder
 * reflections that are kept, and each polynomial costs only products that fill whole vectors. */
#ifndef GPGCD_DENSE_COMMON_BAND_H
#define GPGCD_DENSE_COMMON_BAND_H

#include "kernel/product.h"

typedef struct {
  int d, length, count; /* of H; of each polynomial; of them */
  series columns;       /* each has R's d entries above the diagonal, then its reflection, of norm sqrt(2) */
  series inverse_diagonal;
  series panel; /* a row for each power, with an entry for each polynomial; or the complement's basis */
  series sum;
} common_band;

/* With room for this length and count, or less. */
static void take_common_band(common_band *band, workspace *space, int d, int length, int count) {
  *band = (common_band){.d = d, .length = length, .count = count};
  band->columns = take_capacity(space, (size_t)(length - d) * (2 * (size_t)d + 1));
  band->inverse_diagonal = take(space, length - d);
  band->panel = take_capacity(space, (size_t)length * (size_t)greater_of(count, d));
  band->sum = take(space, greater_of(count, d + 1));
}

/* The d + 1 entries of column j from row `first` on. */
INLINE series band_entries(const common_band *band, int j, int first) {
  return slice(band->columns, (ptrdiff_t)j * (2 * band->d + 1) + band->d + first - j, band->d + 1);
}

INLINE series reflection_of(const common_band *band, int j) { return band_entries(band, j, j); }
INLINE series panel_row(const common_band *band, int t) {
  return slice(band->panel, (ptrdiff_t)t * band->count, band->count);
}

static void factorise_common_band(common_band *band, series h, int length) {
  const int width = band->inverse_diagonal.count = length - band->d;
  band->length = length;
  for (int j = 0; j < width; j++) {
    clear(band_entries(band, j, j - band->d));
    copy(reflection_of(band, j), h);
  }
  for (int j = 0; j < width; j++) {
    const series v = reflection_of(band, j);
    const reals norm = root(norm_squared(v)), size = root(square(get(v, 0)));
    const number phase =
        choose_number(less(splat(1e-150), size), scaled(get(v, 0), 1 / size), from_real(splat(1)));
    put(band->inverse_diagonal, j, scaled(conjugate(phase), -1 / norm));
    put(v, 0, add_scaled(get(v, 0), phase, norm));
    scale(v, 1 / root(norm * (norm + size)));
    for (int k = j + 1; k < lesser_of(j + band->d + 1, width); k++)
      subtract_multiple(band_entries(band, k, j), dot(v, band_entries(band, k, j)), v);
  }
}

/* The panel's polynomials become the cofactors whose products with H fit them best. */
static void solve_common_band(const common_band *band) {
  const int width = band->inverse_diagonal.count;
  const series sum = head(band->sum, band->count);
  for (int j = 0; j < width; j++) {
    const series v = reflection_of(band, j);
    clear(sum);
    for (int i = 0; i < v.count; i++)
      subtract_multiple(sum, negative(conjugate(get(v, i))), panel_row(band, j + i));
    for (int i = 0; i < v.count; i++)
      subtract_multiple(panel_row(band, j + i), get(v, i), sum);
  }
  for (int j = width - 1; j >= 0; j--) {
    const series row = panel_row(band, j);
    for (int later = j + 1; later < lesser_of(j + band->d + 1, width); later++)
      subtract_multiple(row, get(band_entries(band, later, j), 0), panel_row(band, later));
    for (int k = 0; k < row.count; k += SPAN)
      store(row, k, times(load(row, k), get(band->inverse_diagonal, j)));
  }
}

INLINE series complement_vector(const common_band *band, int i) {
  return slice(band->panel, (ptrdiff_t)i * band->length, band->length);
}

/* The last d columns of Q: an orthonormal basis of what no multiple of H reaches. */
static void find_complement(const common_band *band) {
  const int width = band->inverse_diagonal.count;
  for (int i = 0; i < band->d; i++) {
    clear(complement_vector(band, i));
    put(complement_vector(band, i), width + i, from_real(splat(1)));
  }
  for (int j = width - 1; j >= 0; j--)
    for (int i = 0; i < band->d; i++) {
      const series part = slice(complement_vector(band, i), j, band->d + 1);
      subtract_multiple(part, dot(reflection_of(band, j), part), reflection_of(band, j));
    }
}

#endif
