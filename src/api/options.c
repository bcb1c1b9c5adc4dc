/* Options by name, with the limits that users have. */
#include "api/solver.h"

#include "base/cores.h"

#include <stdio.h>
#include <string.h>

/* Each option: its constant, its name and kind, its range if it is an integer, and its choices, in the order
 * of their values or bits. */
#define OPTIONS(X)                                                                                           \
  X(FIND, "find", CHOICE, 0, 0, "divisor profile roots lowest-terms")                                        \
  X(TOLERANCE, "tolerance", NUMBER, 0, 0, "")                                                                \
  X(SIGMA, "sigma", NUMBER, 0, 0, "")                                                                        \
  X(MIN_DEGREE, "min_degree", INTEGER, 0, GPGCD_MAX_DEGREE, "")                                              \
  X(MAX_DEGREE, "max_degree", INTEGER, 0, GPGCD_MAX_DEGREE, "")                                              \
  X(RELATIVE, "relative", SWITCH, 0, 1, "")                                                                  \
  X(COMPONENTWISE, "componentwise", SWITCH, 0, 1, "")                                                        \
  X(KEEP_TINY, "keep_tiny", SWITCH, 0, 1, "")                                                                \
  X(SAMPLED, "sampled", SWITCH, 0, 1, "")                                                                    \
  X(FIX, "fix", CHOICES, 0, 0, "leading zeros F G")                                                          \
  X(METHOD, "method", CHOICE, 0, 0, "gpgcd paper projection stln")                                           \
  X(EFFORT, "effort", NUMBER, 0, 0, "")                                                                      \
  X(STARTS, "starts", INTEGER, 1, MAX_STARTS, "")                                                            \
  X(MAX_ITERATIONS, "max_iterations", INTEGER, 1, MAX_ITERATIONS, "")                                        \
  X(STOP, "stop", NUMBER, 0, 0, "")                                                                          \
  X(PATH, "path", CHOICE, 0, 0, "auto dense")                                                                \
  X(SAVE, "save", CHOICES, 0, 0, "perturbed condition bound inputs")                                         \
  X(SINGLE, "single", SWITCH, 0, 1, "")                                                                      \
  X(LONE, "lone", SWITCH, 0, 1, "")                                                                          \
  X(WORKERS, "workers", INTEGER, 1, MAX_WORKERS, "")

enum { MAX_WORKERS = 4096, EVERY_CORE = -1 };

#define OPTION_CONSTANT(constant, ...) OPTION_##constant,
typedef enum { OPTIONS(OPTION_CONSTANT) OPTION_COUNT } option_index;

#define OPTION_RULE(constant, name, kind, least, most, choices)                                              \
  {{name, GPGCD_OPTION_##kind}, least, most, choices},
static const struct {
  gpgcd_option option;
  int least, most;
  const char *choices;
} RULES[] = {OPTIONS(OPTION_RULE)};

const gpgcd_option *gpgcd_option_at(size_t index) {
  return index < OPTION_COUNT ? &RULES[index].option : NULL;
}

/* The value is in range. A choice is its place, and several are bits. */
static gpgcd_error store(gpgcd_solver *solver, option_index option, double value) {
  question *asked = &solver->asked;
  switch (option) {
  case OPTION_FIND:
    solver->find = (finding)(1 << (int)value);
    break;
  case OPTION_TOLERANCE:
    return gpgcd_set_tolerance(solver, value);
  case OPTION_SIGMA:
    asked->sigma = value;
    break;
  case OPTION_MIN_DEGREE:
    asked->min_degree = (int)value;
    break;
  case OPTION_MAX_DEGREE:
    asked->max_degree = (int)value;
    break;
  case OPTION_RELATIVE:
    return gpgcd_set_relative(solver, (int)value);
  case OPTION_COMPONENTWISE:
    return gpgcd_set_componentwise(solver, (int)value);
  case OPTION_KEEP_TINY:
    asked->keeps_tiny = value != 0;
    break;
  case OPTION_SAMPLED:
    asked->is_sampled = value != 0;
    break;
  case OPTION_FIX:
    return gpgcd_set_fix(solver, (unsigned)value);
  case OPTION_METHOD:
    return gpgcd_set_method(solver, (gpgcd_method)value);
  case OPTION_EFFORT:
    solver->core.effort = value;
    break;
  case OPTION_STARTS:
    return gpgcd_set_starts(solver, (int)value);
  case OPTION_MAX_ITERATIONS:
    return gpgcd_set_max_iterations(solver, (int)value);
  case OPTION_STOP:
    return gpgcd_set_stop(solver, value);
  case OPTION_PATH:
    return gpgcd_set_first_path(solver, (gpgcd_path)value);
  case OPTION_SAVE:
    solver->save = (unsigned)value;
    break;
  case OPTION_SINGLE:
    asked->is_single = value != 0;
    break;
  case OPTION_LONE:
    solver->is_lone = value != 0;
    break;
  case OPTION_WORKERS:
    solver->workers = (size_t)value;
    break;
  case OPTION_COUNT:
    break;
  }
  return GPGCD_SUCCESS;
}

/* The start of a user's text, fit to stand in a message. */
typedef struct {
  char text[48];
} excerpt;

static excerpt excerpt_of(const char *text, size_t length) {
  excerpt shown = {""};
  for (size_t i = 0; i < length && i + 1 < sizeof shown.text; i++)
    shown.text[i] = (char)(text[i] >= ' ' && text[i] < '{' ? text[i] : '?');
  return shown;
}

static gpgcd_error find_option(gpgcd_solver *solver, const char *name, bool is_text, option_index *option) {
  if (!solver || !name)
    return refuse_argument(solver, "name is NULL");
  for (*option = 0; *option < OPTION_COUNT; ++*option)
    if (strcmp(name, RULES[*option].option.name) == 0)
      return (RULES[*option].option.kind >= GPGCD_OPTION_CHOICE) == is_text
                 ? GPGCD_SUCCESS
                 : refuse_argument(solver, "{%s} must be a %s", name,
                                   is_text ? "number, not a text" : "text, not a number");
  return refuse_argument(solver, "there is no option '%s'", excerpt_of(name, strlen(name)).text);
}

gpgcd_error gpgcd_set_number(gpgcd_solver *solver, const char *name, double value) {
  IN_DEFAULT_ENVIRONMENT;
  option_index option = OPTION_COUNT;
  if (find_option(solver, name, false, &option))
    return GPGCD_ERROR_ARGUMENT;
  const gpgcd_option_kind kind = RULES[option].option.kind;
  const int least = RULES[option].least, most = RULES[option].most;
  if (option == OPTION_WORKERS && value == EVERY_CORE)
    value = fmin(usable_cores(), most);
  if (kind == GPGCD_OPTION_NUMBER && !(value > 0 && (isfinite(value) || option == OPTION_EFFORT)))
    return refuse_argument(solver, "{%s} must be %sabove 0, not %g", name,
                           option == OPTION_EFFORT ? "" : "finite and ", value);
  if (kind != GPGCD_OPTION_NUMBER && !(value >= least && value <= most && value == floor(value)))
    return kind == GPGCD_OPTION_SWITCH
               ? refuse_argument(solver, "{%s} must be true or false, not %g", name, value)
               : refuse_argument(solver, "{%s} must be a whole number from %d to %d%s, not %.15g", name,
                                 least, most, option == OPTION_WORKERS ? " or -1 for every core" : "", value);
  return store(solver, option, value);
}

static const char SEPARATORS[] = ", ";

/* Of the word among the choices, or -1. */
static int place_of(const char *word, size_t length, const char *choices) {
  for (int place = 0; *choices; place++) {
    const size_t own = strcspn(choices, SEPARATORS);
    if (own == length && strncmp(word, choices, length) == 0)
      return place;
    choices += own + strspn(choices + own, SEPARATORS);
  }
  return -1;
}

static gpgcd_error refuse_choice(gpgcd_solver *solver, option_index option, const char *word, size_t length) {
  char listed[MESSAGE_SIZE / 4] = "";
  for (const char *choice = RULES[option].choices; *choice; choice += strspn(choice, SEPARATORS)) {
    const size_t own = strcspn(choice, SEPARATORS), used = strlen(listed);
    (void)snprintf(listed + used, sizeof listed - used, "%s'%.*s'", used ? ", " : "", (int)own, choice);
    choice += own;
  }
  return refuse_argument(solver, "{%s} takes %s; not '%s'", RULES[option].option.name, listed,
                         excerpt_of(word, length).text);
}

gpgcd_error gpgcd_set_text(gpgcd_solver *solver, const char *name, const char *value) {
  option_index option = OPTION_COUNT;
  if (find_option(solver, name, true, &option))
    return GPGCD_ERROR_ARGUMENT;
  if (!value)
    return refuse_argument(solver, "the value of {%s} is NULL", name);
  if (RULES[option].option.kind == GPGCD_OPTION_CHOICE) {
    const int place = place_of(value, strlen(value), RULES[option].choices);
    return place < 0 ? refuse_choice(solver, option, value, strlen(value)) : store(solver, option, place);
  }
  unsigned bits = 0;
  for (value += strspn(value, SEPARATORS); *value; value += strspn(value, SEPARATORS)) {
    const size_t length = strcspn(value, SEPARATORS);
    const int place = place_of(value, length, RULES[option].choices);
    if (place < 0)
      return refuse_choice(solver, option, value, length);
    bits |= 1U << place;
    value += length;
  }
  return store(solver, option, bits);
}
