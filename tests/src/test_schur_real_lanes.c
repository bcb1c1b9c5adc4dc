/* Real lanes make two columns in one pass. */
#define IS_COMPLEX 0
#define IS_LONE 0
#include "test_schur.c" /* NOLINT(bugprone-suspicious-include) */
