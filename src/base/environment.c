#include "base/environment.h"

fenv_t enter_default_environment(void) {
  fenv_t callers;
  (void)fegetenv(&callers);
  (void)fesetenv(FE_DFL_ENV);
  return callers;
}

void restore_environment(const fenv_t *callers) { (void)fesetenv(callers); }
