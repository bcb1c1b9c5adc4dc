/* Fields of CSV, on stdout. No field can start as a formula does: text starts with a slash, a full stop or
 * our own word, and no number is negative. Text is always quoted, so that no separator within it starts a
 * field. */
#ifndef GPGCD_CHECKING_CSV_H
#define GPGCD_CHECKING_CSV_H

/* For within quotes. */
void csv_put_escaped(const char *text);

/* A comma, and all the digits unless the number is negative or not finite. */
void csv_put_number(long double value);

#endif
