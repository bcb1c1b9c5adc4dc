#include "paste/quotient.h"

void quotient_free(quotient *self) {
  expansion_free(&self->above);
  expansion_free(&self->below);
}

static const char *multiply_by_below(expansion *self, const quotient *other, size_t *work) {
  return other->below.count ? expansion_multiply(self, &other->below, work) : NULL;
}

static const char *join_below(quotient *self, const quotient *other, size_t *work) {
  return self->below.count ? multiply_by_below(&self->below, other, work)
                           : expansion_add(&self->below, &other->below, work);
}

const char *quotient_add(quotient *self, quotient *other, size_t *work) {
  const char *fault = multiply_by_below(&self->above, other, work);
  fault = fault ? fault : multiply_by_below(&other->above, self, work);
  fault = fault ? fault : expansion_add(&self->above, &other->above, work);
  return fault ? fault : join_below(self, other, work);
}

const char *quotient_multiply(quotient *self, const quotient *other, size_t *work) {
  const char *fault = expansion_multiply(&self->above, &other->above, work);
  return fault ? fault : join_below(self, other, work);
}

const char *quotient_invert(quotient *self, size_t *work) {
  const char *fault = expansion_simplify(&self->above, work);
  if (fault || !self->above.count)
    return fault ? fault : DIVIDES_BY_ZERO;
  *self = (quotient){self->below, self->above};
  return self->above.count ? NULL : expansion_add_term(&self->above, mp_from_double(1), 0, false);
}

const char *quotient_raise(quotient *self, int power, size_t *work) {
  const char *fault = expansion_raise(&self->above, power, work);
  return fault || !self->below.count ? fault : expansion_raise(&self->below, power, work);
}
