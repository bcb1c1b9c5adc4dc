#include "checking/junk.h"

#include <string.h>

/* The solver's limit is at most 1e-6 of what the neighbouring roots would make a coefficient. It takes a
 * complex number's larger part for its size, for which each further coefficient is allowed a factor of 2. */
static const double JUNK_SHARE = 2e-6, GROWTH_ALLOWED = 2;

/* Bounds the work where the answer does not show how long a run is. */
enum { LONGEST_RUN_TRIED = 64 };

static long double size_at(coefficients p, size_t power) {
  return hypotl(coefficient_of(p, power, 0), coefficient_of(p, power, 1));
}

/* Whether all beyond `last` is junk. `step` is 1 or -1, and leads outwards. */
static bool is_junk_beyond(coefficients p, size_t last, size_t kept, ptrdiff_t step) {
  if (is_zero_at(p, last))
    return false;
  /* The outermost edge of the envelope of those that are kept. */
  long double slope = INFINITY;
  for (size_t back = 1; back < kept; back++)
    slope = fminl(slope, logl(size_at(p, last) / size_at(p, last - (size_t)step * back)) / (long double)back);
  long double allowed = logl(JUNK_SHARE * size_at(p, last));
  for (size_t power = last + (size_t)step; power < p.length; power += (size_t)step) {
    allowed += slope + logl(GROWTH_ALLOWED);
    if (logl(size_at(p, power)) > allowed)
      return false;
  }
  return true;
}

posed_polynomial without_junk(const posed_polynomial *p, size_t length, size_t zero_roots, buffer *memory) {
  const coefficients given = p->values;
  if (length > given.length || zero_roots >= length)
    return *p;
  const size_t kept = length - zero_roots, bytes = given.parts * sizeof(double);
  length = is_junk_beyond(given, length - 1, kept, 1) ? length : given.length;
  zero_roots = is_junk_beyond(given, zero_roots, kept, -1) ? zero_roots : 0;
  if (!buffer_resize(memory, length * bytes))
    return *p;
  memset(memory->data, 0, memory->size);
  memcpy(memory->data, given.values + (given.length - length) * given.parts, (length - zero_roots) * bytes);
  return pose_polynomial((coefficients){(const double *)memory->data, length, given.parts}, p->weights,
                         p->position);
}

long double possible_low_junk(const posed_polynomial *p) {
  const coefficients c = p->values;
  for (size_t run = c.length > LONGEST_RUN_TRIED ? LONGEST_RUN_TRIED : c.length - (c.length > 0); run > 0;
       run--)
    if (is_junk_beyond(c, run, c.length - run, -1))
      return norm_of((coefficients){c.values + (c.length - run) * c.parts, run, c.parts});
  return 0;
}

bool may_shrink_to(const posed_polynomial *p, size_t length) {
  for (size_t kept = length; kept > 0 && kept < p->values.length && length - kept < LONGEST_RUN_TRIED; kept--)
    if (is_junk_beyond(p->values, kept - 1, kept, 1))
      return true;
  return false;
}
