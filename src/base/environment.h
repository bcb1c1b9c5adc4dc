/* Bits are promised only when rounding is to nearest and subnormal numbers are kept. A caller, or a library
 * that it has loaded, may have set the processor otherwise. */
#ifndef GPGCD_BASE_ENVIRONMENT_H
#define GPGCD_BASE_ENVIRONMENT_H

#include <fenv.h>

/* Gives this thread the default floating-point environment, and returns the one that it had. */
fenv_t enter_default_environment(void);
void restore_environment(const fenv_t *callers);

/* Until the block is left; the caller then gets its own back, without the exception flags that were raised.
 * Every public function that looks at a double begins so: with subnormals flushed, even x == 0 is wrong. */
#define IN_DEFAULT_ENVIRONMENT                                                                               \
  const fenv_t callers_environment __attribute__((cleanup(restore_environment), unused)) =                   \
      enter_default_environment()

#endif
