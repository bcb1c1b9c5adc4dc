/* Printing leaves nearly all coefficients equally long. Those of an exact product of short numbers grow from
 * one to the next, or are integers, or have runs of 0 or 9 as 2.000001 has. */
#include "questions/roots/printed.h"

#include "questions/roots/clusters.h"

enum { FEWEST_DIGITS = 6, MOST_DIGITS = 14 };

/* The first MOST_DIGITS digits of x, which is above 0. 0 if it has more. */
static uint64_t digits_of(double x) {
  const double last_exact_power = 1e22;
  double power = 1;
  while (x < 1e-8)
    x *= last_exact_power;
  while (x >= 1e14)
    x /= last_exact_power;
  while (x * power < 1e13)
    power *= 10;
  const double whole = floor(x * power + 0.5);
  return fabs(x * power - whole) <= 2 * DBL_EPSILON * whole ? (uint64_t)whole : 0;
}

static bool has_run(uint64_t digits) {
  while (digits > 0 && digits % 1000 != 0 && digits % 1000 != 999)
    digits /= 10;
  return digits > 0;
}

double printed_rounding(const double *numbers, size_t count) {
  int of_length[MOST_DIGITS + 1] = {0}, longest = 0, all = 0;
  bool are_integers = true;
  for (const double *x = numbers; x < numbers + count; x++) {
    if (*x == 0)
      continue;
    uint64_t digits = digits_of(fabs(*x));
    if (digits == 0)
      return 0;
    int length = MOST_DIGITS;
    for (; digits % 10 == 0; digits /= 10)
      length--;
    longest = length > longest ? length : longest;
    const bool is_telling = digits > 1 && !has_run(digits);
    of_length[length] += is_telling;
    all += is_telling;
    are_integers &= *x == floor(*x) && fabs(*x) <= 0x1p53;
  }
  const bool is_printed = longest >= FEWEST_DIGITS && !are_integers &&
                          3 * (of_length[longest] + of_length[longest - 1]) > 2 * all;
  return is_printed ? 2 / power_of(10, longest) : 0;
}
