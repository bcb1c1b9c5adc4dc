/* Coefficients that were printed and read back show their rounding in their decimal digits. */
#ifndef GPGCD_QUESTIONS_ROOTS_PRINTED_H
#define GPGCD_QUESTIONS_ROOTS_PRINTED_H

#include <stddef.h>

/* The usual bound on the relative error of these numbers, if they were rounded to 6 to 14 digits; else 0. */
double printed_rounding(const double *numbers, size_t count);

#endif
