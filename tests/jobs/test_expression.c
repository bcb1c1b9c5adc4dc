#include "support/pasting.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* Each expression, its variable, and the list that must give the same bits. */
static const struct {
  const char *text, *variable, *list;
} forms[] = {{"x^2 - 3x + 2", "x", "1,-3,2"},
             {"2-3x+x^2", "x", "1,-3,2"},
             {"x", "x", "1,0"},
             {"-x^2", "x", "-1,0,0"},
             {"0*x", "x", "0"},
             {"x - x", "x", "0"},
             {"(x-1)^3 (x+2)", "x", "1,-1,-3,5,-2"},
             {"2x(x-1)(x+1)", "x", "2,0,-2,0"},
             {"x^2(x+1)", "x", "1,1,0,0"},
             {"((t+1)^2 - 1)^2", "t", "1,4,4,0,0"},
             {"(x+1)^2 - x^2", "x", "2,1"},
             {"x^3/3 - x/4 + 1/2", "x", "1/3,0,-0.25,0.5"},
             {"(x - 1)/(2*5)", "x", "0.1,-0.1"},
             {"x*-2 - -1", "x", "-2,1"},
             {"y = x^2 - 1;", "x", "1,0,-1"},
             {"p(s) = s^{2} + 2^-1", "s", "1,0,0.5"},
             {"'x + 1'", "x", "1,1"},
             {"x^2 +\n  x\n  + 1", "x", "1,1,1"},
             /* Python, numpy and SymPy */
             {"2*z**3 - (1+2j)", "z", "2,0,0,-1-2j"},
             {"1.0 + 2.0·x¹ - (3e-08)·x²", "x", "-3e-8,2,1"},
             {"   2\n1 x - 3 x + 2", "x", "1,-3,2"},
             {"    3     2\r\n-1 x + 2 x + 2", "x", "-1,2,0,2"},
             {" \n2 x + 1", "x", "2,1"},
             {"       2    \n(x + 1)  + 1", "x", "1,2,2"},
             {"Poly(x**2 - 1/2*x + I, x, domain='QQ_I')", "x", "1,-0.5,i"},
             {"Out[3]: lambda**2 - sqrt(2)*lambda + pi", "lambda", "1,-1.4142135623730951,3.141592653589793"},
             {"(x1 - sqrt(3))*(x1 + sqrt(3))", "x1", "1,0,-3"},
             /* MATLAB and Octave */
             {"ans =\n \nx^2 + x*(1 + 2i) - 1i\n", "x", "1,1+2i,-i"},
             {"2.*x.^2 - x./4 + ...\n 2^(1/2)", "x", "2,-0.25,1.4142135623730951"},
             {"s^3 - 1e-05 s^2 + 2.5e+07", "s", "1,-1e-5,0,2.5e7"},
             {" y1:  s + 1", "s", "1,1"},
             {"p = (sym) x - 1", "x", "1,-1"},
             {"(1+2i)*s^3 - 3*s^2 + -0-2i*s^1 + 1e-07", "s", "1+2i,-3,-2i,1e-7"},
             {"1 + 2 z^-1 + 0.5 z^-2", "z", "1,2,0.5"},
             {"z⁻¹ (1 - 3/z)", "z", "1,-3"},
             /* Julia, Mathematica, Maple and Fortran */
             {"Polynomial(1//2 + 2im*x + (3 - 4im)x^2)", "x", "3-4i,2i,0.5"},
             {"Polynomial(1.0f0 + 2.5f-1*x)", "x", "0.25,1"},
             {"Out[1]= 1.5*^-3 + (1 + 2 I) x + Sqrt[4] x^2", "x", "2,1+2i,1.5e-3"},
             {"1/2 (-1 + x)", "x", "0.5,-0.5"},
             {"p := _Z^2-.5*_Z+1.:", "_Z", "1,-0.5,1"},
             {"1.5D+02*x + 1d0", "x", "150,1"},
             {"(%o2) x^2 + 2*%i*x - %pi", "x", "1,2i,-3.141592653589793"},
             {"x^2 - 2^(1/3)*x + 2**(-2/3)", "x", "1,-1.2599210498948732,0.6299605249474366"},
             {"(x - 2^(1/3))(x^2 + 2^(1/3) x + 4^(1/3))", "x", "1,0,0,-2"},
             {"1e-300^0.01 x + 1024^0.3", "x", "1e-3,8"},
             /* Documents */
             {"x² − 1", "x", "1,0,-1"},
             {"1.5×10⁻³ λ₁² + √4 λ₁", "λ₁", "1.5e-3,2,0"},
             {"(jω)² + 1", "ω", "-1,0,1+0i"},
             {"ｘ＋1", "x", "1,1"},
             /* Letters with a second meaning */
             {"e^2 + 3e + 2", "e", "1,3,2"},
             {"D^2+3D+2", "D", "1,3,2"},
             {"2e3x+1e-3", "x", "2000,0.001"},
             {"x/(1+i) + i^2", "x", "0.5-0.5i,-1"},
             /* Rounded once */
             {"(x-0.1)(x-0.2)(x+0.3)", "x", "1,0,-0.07,0.006"},
             {"(x + 0.1)^3", "x", "1,0.3,0.03,0.001"},
             {"x + 1e40 + 1 - 1e40", "x", "1,1"},
             {"(1e200 x + 1e-100)^2 / 1e100", "x", "1e300,2,1e-300"},
             {"(1 + 1e-300i) x", "x", "1+1e-300i,0"},
             {"900719925474099.3*10 x + 900719925474099.5*10", "x", "9007199254740993,9007199254740995"}};

/* '@' marks the place that the error must name. */
static const struct {
  const char *marked, *reason;
} refusals[] = {{"1/2@x", "above or below"},
                {"x/2@i", "above or below"},
                {"x/2 @pi", "above or below"},
                {"1 / 2 @z", "above or below"},
                {"x^2@^3", "different orders"},
                {"x²@^3", "different orders"},
                {"x^2@i", "part of the power"},
                {"x + 2@j**2", "whole number"},
                {"√@2x", "under the root"},
                {"x @2", "sign is missing"},
                {"(x+1)@2", "sign is missing"},
                {"1 @1/2 x", "sign is missing"},
                {"@x2 - 1", "may be a power"},
                {"2@ix + 1", "product of two"},
                {"x + @y", "second variable"},
                {"x + @X", "second variable"},
                {"λ + @μ", "second variable"},
                {"i x + @j", "second variable"},
                {"@i^2 + 2i + 1", "imaginary unit"},
                {"e^2+3@e+2", "power of ten"},
                {"1@e3 e", "power of ten"},
                {"1.5@e", "power of ten"},
                {"D^2+3.5@D+2", "power of ten"},
                {"x + 1@,5", "no commas"},
                {"1, @x", "only numbers"},
                {"[@x -1]", "square brackets"},
                {"x@[1]", "square brackets"},
                {"x^2 @= 1", "equation"},
                {"@x = x^2", "equation"},
                {"x + 1\n@x + 2", "another polynomial"},
                {"x + 1\n@-x", "another polynomial"},
                {"s + 1\n@-----\ns + 2", "fraction"},
                {"@2\n1 x + 2", "line below"},
                {"@2\n- x  + 2", "line below"},
                {"(s+1)/@(s+2)", "lowest-terms"},
                {"x^@-1", "negative powers"},
                {"1/@x", "negative powers"},
                {"x^@1.5", "whole powers"},
                {"x^@0.5", "whole powers"},
                {"x + (-8)^@(1/3)", "positive"},
                {"x + 2^@pi", "simple fraction"},
                {"2^@x", "whole number"},
                {"@sin(x)", "function"},
                {"x + @sqrt(-1)", "positive"},
                {"x/@(0.1 + 0.2 - 0.3)", "zero"},
                {"x - @Inf", "finite"},
                {"x^9 + @... + 1", "shortened"},
                {"x +@", "expected"},
                {"@(x + 1", "not closed"},
                {"x + 1@)", "opening bracket"},
                {"x@\x1b[2J", "character"},
                {"Poly(x + 1, x@, modulus=5)", "real or complex"},
                {"(x+1)^@999999999", "limit"},
                {"x@⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹", "limit"},
                {"(x^1000)^@1000", "limit"},
                {"x^60000 @x^60000", "limit"},
                {"(x+1)^@50000", "too much"},
                {"(10^9999)^@9999 x", "range"},
                {"@(x + 1e200)^2", "range"},
                {"@(x + 1e-160)^2", "range"},
                {"@x + 1e200 + 1 - 1e200", "cancel"},
                {"@(x+1)^450 (x-1)^450", "cancel"}};

static void expect_same(const char *text, const char *variable, const char *other) {
  const pasted_coefficients ours = expect_accepted(text), theirs = expect_accepted(other);
  const bool same = strcmp(ours.variable, variable) == 0 && ours.is_complex == theirs.is_complex &&
                    ours.count == theirs.count &&
                    memcmp(ours.values, theirs.values, 2 * ours.count * sizeof(double)) == 0;
  free(ours.values);
  free(theirs.values);
  if (!same)
    fail_msg("'%s' was not read as '%s'", text, other);
}

static void test_forms(void **state) {
  (void)state;
  for (size_t i = 0; i < COUNT(forms); i++)
    expect_same(forms[i].text, forms[i].variable, forms[i].list);
  expect_same("(x+1)^300 (x-1)^300", "x", "(x^2 - 1)^300");
}

static void test_refusals_name_the_place(void **state) {
  (void)state;
  for (size_t i = 0; i < COUNT(refusals); i++)
    expect_refused(refusals[i].marked, refusals[i].reason);
}

static void test_nesting_is_limited(void **state) {
  (void)state;
  static char text[100002];
  memset(text, '(', sizeof text - 2);
  text[sizeof text - 2] = 'x';
  pasted_coefficients list;
  paste_error error;
  assert_false(paste_parse(text, &list, &error));
  assert_non_null(strstr(error.reason, "too many brackets"));
}

static void test_numbers_are_rounded_as_in_a_list(void **state) {
  (void)state;
  unsigned short seed[3] = {1, 2, 3};
  for (int round = 0; round < 3000; round++) {
    char number[64], text[80], list[80];
    (void)snprintf(number, sizeof number, "%.*fe%d", (int)random_below(seed, 30), 1 + 8 * erand48(seed),
                   (int)random_below(seed, 614) - 307);
    (void)snprintf(text, sizeof text, "x - %s", number);
    (void)snprintf(list, sizeof list, "1, -%s", number);
    expect_same(text, "x", list);
  }
}

/* Splices of good and bad expressions, with stray bytes. The sanitizers watch this too. */
static void test_fuzzed_text_is_read_or_refused(void **state) {
  (void)state;
  enum { COSTLY_REFUSALS = 10 }; /* the last of the table */
  unsigned short seed[3] = {4, 5, 6};
  size_t accepted = 0;
  for (int round = 0; round < 50000; round++) {
    const char *head = forms[random_below(seed, COUNT(forms))].text,
               *tail = forms[random_below(seed, COUNT(forms))].text;
    const char *middle = refusals[random_below(seed, COUNT(refusals) - COSTLY_REFUSALS)].marked;
    accepted += try_splice(seed, head, middle, tail);
  }
  assert_true(accepted > 1000);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(test_forms), cmocka_unit_test(test_refusals_name_the_place),
      cmocka_unit_test(test_nesting_is_limited), cmocka_unit_test(test_numbers_are_rounded_as_in_a_list),
      cmocka_unit_test(test_fuzzed_text_is_read_or_refused)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
