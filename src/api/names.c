#include "gpgcd.h"

/* Raise this whenever the bits of any result change; tests pin a digest for each value. */
enum { NUMERICS_VERSION = 5 };

#define NAME_AT(names, index)                                                                                \
  ((index) >= 0 && (size_t)(index) < sizeof(names) / sizeof *(names) ? (names)[index] : NULL)

const char *gpgcd_status_name(int status) {
  static const char *const names[] = {"ok",         "not_converged", "not_finite",      "bad_degree",
                                      "empty",      "too_large",     "bad_weight",      "underdetermined",
                                      "infeasible", "constant",      "zero_denominator"};
  return NAME_AT(names, status);
}

const char *gpgcd_path_name(int path) {
  static const char *const names[] = {"structured", "dense", "scalapack"};
  return NAME_AT(names, path);
}

const char *gpgcd_method_name(int method) {
  static const char *const names[] = {"gpgcd", "paper", "projection", "stln"};
  return NAME_AT(names, method);
}

const char *gpgcd_warning_name(int bit) {
  static const char *const names[] = {"graded",    "memory", "reweighted", "inexact",
                                      "undecided", "junk",   "cut_short",  "unstable"};
  return NAME_AT(names, bit);
}

const char *gpgcd_proof_name(int bit) {
  static const char *const names[] = {"nearest", "highest"};
  return NAME_AT(names, bit);
}

const char *gpgcd_error_message(gpgcd_error error) {
  switch (error) {
  case GPGCD_SUCCESS:
    return "success";
  case GPGCD_ERROR_ARGUMENT:
    return "an argument is missing or out of range";
  case GPGCD_ERROR_MEMORY:
    return "out of memory";
  case GPGCD_ERROR_KERNEL:
    return "GPGCD_ISA names a kernel that is unknown or that this processor cannot run; "
           "unset it, or choose generic, avx2, avx512 or neon";
  case GPGCD_ERROR_INTERRUPTED:
    return "interrupted";
  }
  return "unknown error";
}

const char *gpgcd_version(void) { return GPGCD_VERSION_TEXT; }

int gpgcd_numerics_version(void) { return NUMERICS_VERSION; }
