/* A run of end coefficients is junk if each is a tiny share of what the neighbouring roots would make it. A
 * true pair of tiny roots is not, because its middle coefficient is not so small. Only which side of a gap is
 * the ordinary one may depend on the unit of x. */
#include "problem/junk.h"

#include "problem/envelope.h"
#include "problem/scalar.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Logarithms of that share: 1e-10, which leaves a conversion six digits to lose; and 1e-6, which is ten
 * roundings in single precision. */
#define JUNK_SHARE (-33.22)
#define DOUBTFUL_SHARE (-19.93)

/* However long a run is, its roots must lie 32 times beyond the others: the 1 of x^40 - 1 is no junk. */
#define LEAST_GAP 5

/* A polynomial read from one end, so that the run in question comes last. */
typedef struct {
  gpgcd_field field;
  const double *first;
  int step, length;
} reading;

typedef struct {
  double *sizes; /* of its coefficients */
  hull_vertex *hull;
  int vertices;
  int junk[2]; /* coefficients at the low end, and at the high one */
} outline;

static reading read_towards(const given_row *row, int k, bool high_end) {
  const given_polynomial *p = &row->polynomials[k];
  return (reading){row->field, p->coefficients + field_doubles(row->field, high_end ? p->length - 1U : 0),
                   high_end ? -1 : 1, p->length};
}

static scalar entry(reading p, int i) { return coefficient(p.field, p.first, (ptrdiff_t)i * p.step); }
static double size_of(scalar z) { return fmax(fabs(z.re), fabs(z.im)); }

/* An edge of an envelope, as a vote on the size of an ordinary root. */
typedef struct {
  double slope, weight;
  bool is_monic;
} vote;

static int compare_votes(const void *first, const void *second) {
  const double a = ((const vote *)first)->slope, b = ((const vote *)second)->slope;
  const double u = ((const vote *)first)->weight, v = ((const vote *)second)->weight;
  return a != b ? (a > b) - (a < b) : (u > v) - (u < v);
}

static bool is_monic(reading p) { return fabs(entry(p, 0).re) == 1 && entry(p, 0).im == 0; }

static reading without_last_zeros(reading p) {
  while (p.length > 1 && size_of(entry(p, p.length - 1)) == 0)
    p.length--;
  return p;
}

/* The envelopes' slopes lie between the least and the greatest ratio of neighbouring coefficients. If those
 * are near each other there is no junk, which spares most rows the logarithms. */
static bool has_gap(const given_row *row, double share) {
  double least = INFINITY, most = 0;
  for (int k = 0; k < row->count; k++) {
    const reading p = without_last_zeros(read_towards(row, k, false));
    for (int i = 1; i < p.length; i++) {
      const double ratio = size_of(entry(p, i)) / size_of(entry(p, i - 1));
      if (!(ratio > 0 && ratio < INFINITY))
        return true;
      least = ratio < least ? ratio : least;
      most = ratio > most ? ratio : most;
    }
  }
  return most > ldexp(least, (int)-share - 1);
}

/* The logarithm of the size of an ordinary root: the median of all roots. A run of junk makes an edge with
 * far smaller coefficients under it, so such an edge counts for half a root. Junk may yet be the majority, so
 * the edges that start at a leading 1 count for half as much as all together, and the one nearest to size 1
 * for a quarter. */
static double usual_root(const given_row *row, const outline *all, vote *votes) {
  size_t count = 0, nearest = 0;
  double total = 0, monic = 0;
  for (int k = 0; k < row->count; k++)
    for (const hull_vertex *edge = all[k].hull; edge + 1 < all[k].hull + all[k].vertices; edge++, count++) {
      const double next = all[k].sizes[edge->place + 1], slope = edge_slope(edge);
      const bool is_hollow = next == 0 || binary_logarithm(next) < edge->height + slope - LEAST_GAP;
      votes[count] = (vote){slope, is_hollow ? 0.5 : edge[1].place - edge->place,
                            !is_hollow && edge->place == 0 && is_monic(read_towards(row, k, false))};
      total += votes[count].weight;
      monic += votes[count].is_monic;
      nearest = fabs(slope) < fabs(votes[nearest].slope) ? count : nearest;
    }
  if (count == 0)
    return 0;
  const double unit = fmax(1.25, total / 4), half = (total + unit + (monic > 0 ? total / 2 : 0)) / 2;
  votes[nearest].weight += unit;
  for (size_t i = 0; i < count; i++)
    votes[i].weight += votes[i].is_monic ? total / 2 / monic : 0;
  qsort(votes, count, sizeof *votes, compare_votes);
  size_t median = 0;
  double below = votes->weight;
  while (below < half && median + 1 < count)
    below += votes[++median].weight;
  return votes[median].slope;
}

/* A run at one end. Sizes are logarithms, of the roots as that end sees them: the inverses at the high one.
 */
typedef struct {
  int length;
  double neighbours, own;
} run;

/* The longest, which follows a vertex of the envelope. */
static run find_run(const outline *p, int length, bool high_end, double usual, double share) {
  const int step = high_end ? -1 : 1;
  for (int v = 0; v + 1 < p->vertices; v++) {
    const hull_vertex *last = p->hull + (high_end ? p->vertices - 1 - v : v);
    const run found = {high_end ? last->place : length - 1 - last->place,
                       fmin(step * usual, v > 0 ? step * edge_slope(last - !high_end) : INFINITY),
                       step * edge_slope(last - high_end)};
    bool is_junk = found.own <= found.neighbours - LEAST_GAP;
    for (int i = 1; is_junk && i <= found.length; i++) {
      const double size = p->sizes[last->place + i * step];
      is_junk = size == 0 || binary_logarithm(size) <= last->height + i * found.neighbours + share;
    }
    if (is_junk)
      return found;
  }
  return (run){0};
}

/* Whether `factor`, which is monic and of degree k, with roots of size `root`, divides q to within `share`.
 * `rest` and `sizes` have room for k + 1. */
static bool divides(const scalar *factor, int k, double root, double share, reading q, scalar *rest,
                    double *sizes) {
  memset(rest, 0, (size_t)k * sizeof *rest);
  memset(sizes, 0, (size_t)k * sizeof *sizes);
  for (int i = 0; i < q.length; i++) {
    const scalar quotient = rest[0];
    const double quotient_size = sizes[0];
    sizes[k] = size_of(rest[k] = entry(q, i));
    for (int j = 0; j < k; j++) {
      rest[j] = minus(rest[j + 1], times(quotient, factor[j + 1]));
      sizes[j] = sizes[j + 1] + quotient_size * size_of(factor[j + 1]);
    }
  }
  double left = 0, whole = 0;
  for (int j = 0; j < k; j++) {
    left = left * root + size_of(rest[j]);
    whole = whole * root + sizes[j];
  }
  return left <= share * whole && isfinite(whole);
}

/* Rounding errors would not give all the polynomials the same roots. The run is their factor, but for a share
 * that is as small as its roots are beside their neighbours. */
static bool is_common_factor(arena *memory, const given_row *row, int k, bool high_end, run found) {
  enum { LONGEST_FACTOR = 64 };
  const reading whole = read_towards(row, k, high_end), p = without_last_zeros(whole);
  const int first = whole.length - 1 - found.length, degree = p.length - 1 - first;
  scalar *factor = arena_take(memory, 2 * ((size_t)degree + 1), sizeof *factor);
  double *sizes = arena_take(memory, (size_t)degree + 1, sizeof *sizes);
  if (!factor || !sizes || row->count < 2 || degree > LONGEST_FACTOR)
    return false;
  const double unit = unit_scale(size_of(entry(p, first)));
  for (int i = 0; i <= degree; i++)
    factor[i] = times(scaled(entry(p, first + i), unit), reciprocal(scaled(entry(p, first), unit)));
  const double share = fmin(0.01, fmax(1e-6, 100 * binary_power(found.own - found.neighbours)));
  for (int other = 0; other < row->count; other++)
    if (other != k &&
        !divides(factor, degree, binary_power(found.own), share,
                 without_last_zeros(read_towards(row, other, high_end)), factor + degree + 1, sizes))
      return false;
  return true;
}

/* NULL if there is no junk. */
static outline *find_junk(arena *memory, const given_row *row, double share) {
  outline *all = arena_take(memory, (size_t)row->count, sizeof *all);
  size_t total = 0;
  for (int k = 0; all && k < row->count; k++) {
    const reading p = read_towards(row, k, false);
    all[k] = (outline){.sizes = arena_take(memory, (size_t)p.length, sizeof(double)),
                       .hull = arena_take(memory, (size_t)p.length, sizeof(hull_vertex))};
    if (memory->failed)
      return NULL;
    for (int i = 0; i < p.length; i++)
      all[k].sizes[i] = size_of(entry(p, i));
    all[k].vertices = newton_polygon(all[k].sizes, p.length, all[k].hull);
    total += (size_t)p.length;
  }
  vote *votes = arena_take(memory, total, sizeof *votes);
  if (!all || !votes)
    return NULL;
  const double usual = usual_root(row, all, votes);
  bool has_junk = false;
  for (int k = 0; k < row->count; k++)
    for (int high_end = 0; high_end <= !is_monic(read_towards(row, k, false)); high_end++) {
      const int length = row->polynomials[k].length;
      const run found = find_run(&all[k], length, high_end, usual, share);
      if (found.length == 0 || is_common_factor(memory, row, k, high_end, found))
        continue;
      if (high_end && length - found.length <= row->degree)
        return NULL;
      all[k].junk[high_end] = found.length;
      has_junk = true;
    }
  return has_junk ? all : NULL;
}

static bool zero_runs(arena *memory, given_row *row, double share) {
  const arena_mark mark = memory->top;
  const outline *all = has_gap(row, share) ? find_junk(memory, row, share) : NULL;
  given_polynomial *cleaned = all ? arena_take(memory, (size_t)row->slots, sizeof *cleaned) : NULL;
  if (!cleaned) {
    arena_release(memory, mark);
    return false;
  }
  memcpy(cleaned, row->polynomials, (size_t)row->slots * sizeof *cleaned);
  for (int k = 0; k < row->count; k++) {
    given_polynomial *p = &cleaned[k];
    p->length -= all[k].junk[1];
    const size_t bytes = field_bytes(row->field, (size_t)p->length);
    double *values = arena_take(memory, 1, bytes);
    if (!values)
      return false;
    memset(values, 0, bytes);
    memcpy(values, p->coefficients + field_doubles(row->field, (size_t)all[k].junk[1]),
           bytes - field_bytes(row->field, (size_t)all[k].junk[0]));
    p->coefficients = values;
    measure_polynomial(row->field, p);
  }
  row->polynomials = cleaned;
  return true;
}

bool zero_junk(arena *memory, given_row *row, bool is_single) {
  return zero_runs(memory, row, is_single ? DOUBTFUL_SHARE : JUNK_SHARE);
}

bool zero_doubtful_junk(arena *memory, given_row *row) { return zero_runs(memory, row, DOUBTFUL_SHARE); }
