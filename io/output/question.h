/* What a run was asked to find. It decides the datasets of the results. */
#ifndef GPGCD_IO_OUTPUT_QUESTION_H
#define GPGCD_IO_OUTPUT_QUESTION_H

typedef enum { QUESTION_DIVISOR, QUESTION_ROOTS, QUESTION_LOWEST_TERMS, QUESTION_KINDS } question_kind;

/* As --find and /provenance spell them, and then NULL. */
extern const char *const question_names[QUESTION_KINDS + 1];

/* The divisor for any other name, such as the empty one that /provenance then has. */
question_kind question_named(const char *name);

/* What messages call a row. */
const char *question_noun(question_kind kind);

#endif
