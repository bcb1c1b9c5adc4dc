#define IS_COMPLEX 0
#include "support/sharp_proof_cases.h"
