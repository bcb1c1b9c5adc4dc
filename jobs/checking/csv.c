#include "checking/csv.h"

#include "cli/printable.h"
#include "cli/values.h"

#include <float.h>
#include <math.h>
#include <string.h>

void csv_put_escaped(const char *text) {
  while (*text) {
    unsigned code_point = 0;
    const size_t decoded = decode_utf8(text, &code_point), length = decoded ? decoded : 1;
    char character[5] = "";
    memcpy(character, text, length);
    put_printable(*text == '"' ? "\"\"" : character, stdout);
    text += length;
  }
}

void csv_put_number(long double value) {
  if (!(value >= 0) || isinf(value))
    printf(",");
  else if (value > DBL_MAX || (value > 0 && value < DBL_MIN))
    printf(",%.17Lg", value);
  else if (value < 1e15 && value == floorl(value))
    printf(",%.0Lf", fabsl(value));
  else
    printf(",%s", spell_double(fabs((double)value)).text);
}
