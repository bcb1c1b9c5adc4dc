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

static const struct {
  const char *text, *above, *below;
  bool is_sampled;
} forms[] = {{"(s+1)/(s^2+3s+2)", "1,1", "1,3,2", false},
             {"G = 5*(s+1)/((s+2)*(s+3));", "5,5", "1,5,6", false},
             {"(s+1)/(s+2)/(s+3)", "1,1", "1,5,6", false},
             {"(s^2+s)/s", "1,1,0", "1,0", false},
             {"1/(s+1) - 2/(s+3)", "-1,1", "1,4,3", false},
             {"(1/(s+1))/(1 + 1/(s+1))", "1,1", "1,3,2", false},
             {"((x+1)/(x-i))^2", "1,2,1", "1,-2i,-1", false},
             {"x (x+1)^-2 / 2", "0.5,0", "1,2,1", false},
             {"(x+1)/(2)", "1,1", "2", false},
             {"[1 2]/[1 3 2]", "1,2", "1,3,2", false},
             {"(1 -3) / (1/2, 2)", "1,-3", "0.5,2", false},
             /* MATLAB */
             {">> G = tf([1 1], [1 3 2])\n\nG =\n \n      s + 1\n  -------------\n  s^2 + 3 s + 2\n \n"
              "Continuous-time transfer function.\nModel Properties\n",
              "1,1", "1,3,2", false},
             {"Transfer function:\r\n2.5e07\r\n------\r\ns + 1e04\r\n", "2.5e7", "1,1e4", false},
             {"ans =\n\n  2 (z-0.5)\n  -----------\n  z (z^2 + 2z + 5)\n\nSample time: 0.1 "
              "seconds\nDiscrete-time zero/pole/gain model.",
              "2,-1", "1,2,5,0", true},
             {"  s^3 + 2 s^2\n\n      + 3 s + 4\n\n  -----------\n\n  s + 1", "1,2,3,4", "1,1", false},
             /* Octave */
             {"\nTransfer function 'H' from input 'u1' to output ...\n\n             z - 0.5       \n y1:  "
              "---------------------\n"
              "      2 z^2 + 0.3 z + 1e-05\n\nSampling time: 0.1 s\nDiscrete-time model.\n",
              "1,-0.5", "2,0.3,1e-5", true},
             {"      2\n y1:  -\n      s\n\nContinuous-time model.", "2", "1,0", false},
             /* python-control */
             {"<TransferFunction>: sys[0]\nInputs (1): ['u[0]']\nOutputs (1): ['y[0]']\n\n\n   -s + "
              "1\n-------------\ns^2 + 3 s + 2\n",
              "-1,1", "1,3,2", false},
             {"\n z + 1\n-------\nz - 0.5\n\ndt = 0.1\n", "1,1", "1,-0.5", false},
             /* SymPy and Maxima, with powers on lines of their own */
             {" 2    \nx  - 1\n──────\n 3    \nx  - 1", "1,0,-1", "1,0,0,-1", false},
             {"          2\n         x  + 1\n(%o1)    ------\n         x + %i", "1,0,1", "1,i", false}};

/* '@' marks the place that the error must name. */
static const struct {
  const char *marked, *reason;
} refusals[] = {{"(s+1)/(s+2)@(s+3)", "whole denominator"},
                {"1/s @(s+3)", "whole denominator"},
                {"1/@(s - s)", "zero"},
                {"@sqrt(1/(s+1))", "whole powers"},
                {"2(s+1)/(@z+1)", "second variable"},
                {"            1\nexp(-s) * @-----\n          s + 1", "beside this line"},
                {"  1\n- @-----\n  s + 1", "beside this line"},
                {"  1\ny1: ---\n s\n\n 2\ny2: @---\n s", "one fraction at a time"},
                {"s + 1\n-----\ns + 2\n\n@s + 3", "another polynomial"},
                {"s + 1\n-----\n@", "missing"}};

static bool is_list(const pasted_coefficients *ours, const char *list) {
  const pasted_coefficients theirs = expect_accepted(list);
  const bool same = ours->count == theirs.count &&
                    memcmp(ours->values, theirs.values, 2 * ours->count * sizeof(double)) == 0;
  free(theirs.values);
  return same;
}

static void free_parts(const pasted_fraction *read) {
  free(read->parts[0].values);
  free(read->parts[1].values);
}

static void test_forms(void **state) {
  (void)state;
  for (size_t i = 0; i < COUNT(forms); i++) {
    pasted_fraction read;
    paste_error error;
    if (!paste_parse_fraction(forms[i].text, &read, &error))
      fail_msg("'%s' was refused at byte %zu: %s", forms[i].text, error.offset, error.reason);
    const bool same = is_list(&read.parts[0], forms[i].above) && is_list(&read.parts[1], forms[i].below) &&
                      read.is_sampled == forms[i].is_sampled;
    free_parts(&read);
    if (!same)
      fail_msg("'%s' was misread", forms[i].text);
  }
}

static bool accepts_fraction(const char *text, paste_error *error) {
  pasted_fraction read;
  return paste_parse_fraction(text, &read, error);
}

static void test_refusals_name_the_place(void **state) {
  (void)state;
  for (size_t i = 0; i < COUNT(refusals); i++)
    expect_refused_by(accepts_fraction, refusals[i].marked, refusals[i].reason);
}

/* The head of one form and the tail of another, with a stray byte. The sanitizers watch this too. */
static void test_fuzzed_text_is_read_or_refused(void **state) {
  (void)state;
  unsigned short seed[3] = {7, 8, 9};
  size_t fractions = 0;
  for (int round = 0; round < 30000; round++) {
    const char *head = forms[random_below(seed, COUNT(forms))].text,
               *tail = forms[random_below(seed, COUNT(forms))].text;
    char text[512];
    const int length = snprintf(text, sizeof text, "%.*s%s", (int)random_below(seed, strlen(head)), head,
                                tail + random_below(seed, strlen(tail)));
    if (random_below(seed, 2))
      text[random_below(seed, (size_t)length)] = (char)random_below(seed, 256);
    pasted_fraction read;
    paste_error error;
    if (paste_parse_fraction(text, &read, &error))
      fractions += read.parts[0].count && read.parts[1].count;
    else
      assert_true(error.reason && error.offset <= strlen(text));
    free_parts(&read);
  }
  assert_true(fractions > 300);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(test_forms),
                                     cmocka_unit_test(test_refusals_name_the_place),
                                     cmocka_unit_test(test_fuzzed_text_is_read_or_refused)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
