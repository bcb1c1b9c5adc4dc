#include "support/pasting.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

static const char *const real_forms[] = {"1,-3,2",
                                         "1, -3, 2",
                                         "1 -3 2",
                                         " 1\t-3\t2\r\n",
                                         "1;-3;2",
                                         "1; -3; 2;",
                                         "1\n-3\n2\n",
                                         "1,\n-3,\n2,",
                                         "+1,-3,+2",
                                         "1, - 3, 2",
                                         "[1 -3 2]",
                                         "[1.0, -3.0, 2.0]",
                                         "\"[1.0, -3.0, 2.0]\"",
                                         "'1 -3 2'",
                                         "“1, -3, 2”",
                                         "(1, -3, 2)",
                                         "{1, -3, 2}",
                                         "[1;-3;2]",
                                         "[1 -3 2]'",
                                         "[1 -3 2].'",
                                         "F = [1, -3, 2];",
                                         "1,−3,2",
                                         "1\u00a0–3\u00a02",
                                         "\ufeff1，－3，2\u200b",
                                         "1e0,-.3E1,200e-2",
                                         "1d0 -3D0 2d+0",
                                         "{1, -3, 20*^-1}",
                                         "2/2, -6//2, 2",
                                         "10^0, -27^(1/3), 2*sqrt(2)/sqrt(2)",
                                         "[pi/pi -sqrt(9) 1 + 2^0]",
                                         "(1 -3^1 (1+3)/2)",
                                         "[ 1. -3.  2.]",
                                         "[ 1. -3.\n  2.]",
                                         "array([ 1., -3.,  2.])",
                                         "np.array([1, -3, 2], dtype=np.float64)",
                                         "array([ 1., -3.,  2.],\n      dtype=float32)",
                                         "Out[12]: array([[ 1, -3,  2]])",
                                         "poly1d([ 1, -3,  2])",
                                         "array([[ 1],\n       [-3],\n       [ 2]])",
                                         "[np.float64(1.0), np.float64(-3.0), np.int64(2)]",
                                         "c(1, -3, 2)",
                                         "Float32[1.0f0, -3.0, 2.0]",
                                         "Rational{Int64}[1//1, -3//1, 2//1]",
                                         "3-element Vector{Float64}:\n  1.0\n -3.0\n  2.0",
                                         "ans =\n\n     1    -3     2\n",
                                         "p =\n\n    1.0000\n   -3.0000\n    2.0000",
                                         "p =\n\n   1.0e+03 *\n\n    0.0010   -0.0030    0.0020",
                                         "  Columns 1 through 2\n\n  1  -3\n\n  Column 3\n\n  2",
                                         " Columns 1 and 2:\n\n   1  -3\n\n Column 3:\n\n   2\n"};

static const char *const complex_forms[] = {"1+2j,-3,-4j",
                                            "1+2i -3 0-4i",
                                            "[(1+2j), (-3+0j), (-0-4j)]",
                                            "(1+2j),(-3),(-4j)",
                                            "(1+2j) -3 (-4J)",
                                            "[1 + 2im, -3 + 0im, 0 - 4im]",
                                            "ComplexF64[1.0 + 2.0im, -3.0 + 0.0im, -0.0 - 4.0im]",
                                            "1 + 2*im, -3, -4 * im",
                                            "Complex{Int64}[1 + 2im, -3 + 0im, 0 - 4im]",
                                            "[1+2im -3 0-4im]",
                                            "array([ 1.+2.j, -3.+0.j, -0.-4.j])",
                                            "[ 1.+2.j -3.+0.j -0.-4.j]",
                                            "[ 1. +2.j -3.0+0.j -0. -4.j]",
                                            "1 +2i, -3, -4i",
                                            "{1 + 2 I, -3, -4 I}",
                                            "1.0000 + 2.0000i  -3.0000 + 0.0000i   0.0000 - 4.0000i",
                                            "1 + 2i\n-3 + 0i\n-0 - 4i",
                                            "2i + 1, -3, −4i",
                                            "[complex(1, 2), -3, Complex(0, -4)]",
                                            "[np.complex128(1+2j), -3, -4e0j]",
                                            "[1+2i; -3; -4i].'",
                                            "[2*%i+1,-3,-(8*%i)/2]",
                                            "[1 + 6i/3 -3 -12i/3]",
                                            "(2+4I)/2, -3, -i*4",
                                            "1.0e-02 *\n\n 100 + 200i  -300 + 0i  0 - 400i"};

/* '@' marks the place that the error must name. */
static const struct {
  const char *marked, *reason;
} refusals[] = {{"@", "missing"},
                {"[@]", "expected a number"},
                {"1,@,2", "expected a number"},
                {"1@ +2i", "for one, or"},
                {"[1@ -2i 3]", "for one, or"},
                {"[1.5@ -2.5j]", "for one, or"},
                {"[1 2@ i]", "for one, or"},
                {"1 @- 3", "sum"},
                {"1@-3", "sum"},
                {"[1 2i @+ 3i]", "sum"},
                {"1+2i @- 3", "stands apart"},
                {"1+2i@+3", "expected a number"},
                {"1@,5 2,5", "decimal comma"},
                {"1@,5;2,5", "decimal comma"},
                {"1@,500, 2", "decimal comma"},
                {"1,@000", "thousands"},
                {"1 @000", "thousands"},
                {"1@\u202f234", "character"},
                {"1, 2@ -3", "separator changes"},
                {"[1 2@; 3 4]", "matrix"},
                {"1 2@\n3 4", "matrix"},
                {"[@[1, 2], [3, 4]]", "matrix"},
                {"@(1.0,2.0) (3.0,4.0)", "complex number"},
                {"@[1, 2", "not closed"},
                {"@[1, 2)", "not closed"},
                {"1, 2@]", "no opening"},
                {"[1, 2, @..., 9]", "shortened"},
                {"1\n@⋮\n9", "shortened"},
                {"@3-element Vector{Int64}:\n 1\n 2", "length"},
                {"1, @(3.25)", "negative"},
                {"Columns 1 through 2\n1 2@\n3 4", "matrix"},
                {"1,@nan", "finite"},
                {"1,-@Inf", "finite"},
                {"@1e999", "range"},
                {"1,@1e-999", "range"},
                {"1/@0", "range"},
                {"1/@2i", "above or below"},
                {"1.2@.3", "expected a number"},
                {"1, 2^3@^4", "different orders"},
                {"1, i/@0", "zero"},
                {"1, 1/2@i*3", "above or below"},
                {"1, @sqrt(-2)", "positive"},
                {"@poly([1 2])", "function"},
                {"@Polynomial([1, 2])", "--ascending"},
                {"[1+2i 3]@'", "conjugates"},
                {"−1, −2@²", "character"},
                {"1,@\x1b[2J", "character"},
                {"1,@\xff", "character"},
                {"[[[[[[[[@[1]]]]]]]]]", "too many"},
                {"complex@(1, 2, 3)", "imaginary part"}};

static void expect(const char *text, const double *values, size_t count, bool is_complex) {
  const pasted_coefficients list = expect_accepted(text);
  bool same = list.count == count && list.is_complex == is_complex;
  for (size_t i = 0; same && i < 2 * count; i++)
    same = list.values[i] == values[i];
  free(list.values);
  if (!same)
    fail_msg("'%s' was misread", text);
}

static void test_forms(void **state) {
  (void)state;
  for (size_t i = 0; i < COUNT(real_forms); i++)
    expect(real_forms[i], (double[]){1, 0, -3, 0, 2, 0}, 3, false);
  for (size_t i = 0; i < COUNT(complex_forms); i++)
    expect(complex_forms[i], (double[]){1, 2, -3, 0, 0, -4}, 3, true);
  expect("1,-i,1+im", (double[]){1, 0, 0, -1, 1, 1}, 3, true);
  expect("1e-3,5e-324", (double[]){1e-3, 0, 5e-324, 0}, 2, false);
  expect("[1 i/3 -i/3]", (double[]){1, 0, 0, 1. / 3, 0, -1. / 3}, 3, true);
  expect("0", (double[]){0, 0}, 1, false);
}

static void test_refusals_name_the_place(void **state) {
  (void)state;
  for (size_t i = 0; i < COUNT(refusals); i++)
    expect_refused(refusals[i].marked, refusals[i].reason);
}

static void test_random_lists_read_back(void **state) {
  (void)state;
  static const char *const brackets[][2] = {{"", ""}, {"[", "]"}, {"array([", "])"}, {"ComplexF64[", "]"}};
  static const char *const separators[] = {",", ", ", " ", "; ", "\n", ",\n  ", "\u00a0 "};
  static const char *const units[] = {"i", "j", "im", "*I"};
  unsigned short seed[3] = {1, 2, 3};
  for (int round = 0; round < 5000; round++) {
    const char *const *around = brackets[random_below(seed, COUNT(brackets))];
    const char *separator = separators[random_below(seed, COUNT(separators))],
               *unit = units[random_below(seed, COUNT(units))];
    const char *blank = random_below(seed, 2) ? " " : "";
    const size_t count = 1 + random_below(seed, 8);
    const bool is_complex = random_below(seed, 2);
    double values[16] = {0};
    char text[1024], *end = stpcpy(text, around[0]);
    for (size_t i = 0; i < 2 * count; i += is_complex ? 1 : 2) {
      values[i] = ldexp(erand48(seed) - 0.5, (int)random_below(seed, 2000) - 1000);
      if (i % 2)
        end += sprintf(end, "%s%c%s%.17g%s", blank, values[i] < 0 ? '-' : '+', blank, fabs(values[i]), unit);
      else
        end += sprintf(end, "%s%.17g", i ? separator : "", values[i]);
    }
    stpcpy(end, around[1]);
    expect(text, values, count, is_complex);
  }
}

/* Splices of good and bad lists, with stray bytes. The sanitizers watch this too. */
static void test_fuzzed_text_is_read_or_refused(void **state) {
  (void)state;
  unsigned short seed[3] = {4, 5, 6};
  size_t accepted = 0;
  for (int round = 0; round < 200000; round++) {
    const char *head = real_forms[random_below(seed, COUNT(real_forms))];
    const char *middle = refusals[random_below(seed, COUNT(refusals))].marked;
    const char *tail = complex_forms[random_below(seed, COUNT(complex_forms))];
    accepted += try_splice(seed, head, middle, tail);
  }
  assert_true(accepted > 1000);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(test_forms), cmocka_unit_test(test_refusals_name_the_place),
      cmocka_unit_test(test_random_lists_read_back), cmocka_unit_test(test_fuzzed_text_is_read_or_refused)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
