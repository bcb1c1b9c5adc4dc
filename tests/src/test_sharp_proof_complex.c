#define IS_COMPLEX 1
#include "support/sharp_proof_cases.h"
