#ifndef GPGCD_PASTE_GRAMMAR_H
#define GPGCD_PASTE_GRAMMAR_H

#include "paste/paste.h"
#include "paste/tokens.h"

/* Multiplies out the sum that `tokens` begin with. Returns the token after it, or NULL with the refusal in
 * `outcome`. With `below` it may be a fraction, whose denominator goes there. */
const token *evaluate_tokens(const token *tokens, const token *variable, pasted_coefficients *result,
                             pasted_coefficients *below, scanner *outcome);

#endif
