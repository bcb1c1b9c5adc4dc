#include "cli/problem_options.h"

#include "api/program.h"
#include "cli/values.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

/* In the order of gpgcd_method, gpgcd_path, and the bits of gpgcd_save and gpgcd_fix. */
static const char *const methods[] = {"gpgcd", "paper", "projection", "stln", NULL};
static const char *const paths[] = {"auto", "dense", NULL};
static const char *const extras[] = {"perturbed", "condition", "bound", "inputs", NULL};
static const char *const held[] = {"leading", "zeros", "F", "G", NULL};

const problem_options problem_defaults = {
    .degree = NO_DEGREE, .max_degree = GPGCD_MAX_DEGREE, .effort = 1, .starts = 1, .max_iterations = 200};

static bool read_effort(const option *self, const char *text, void *target, failure *why) {
  if (strcasecmp(text, "inf") != 0)
    return read_positive(self, text, target, why);
  *(double *)target = INFINITY;
  return true;
}

#define AT(member) .offset = offsetof(problem_options, member)

const option problem_option_table[] = {
    {"degree", "D", read_int, AT(degree), "The degree of the divisor H. Overrides any d in a file.",
     .most = GPGCD_MAX_DEGREE},
    {"tolerance", "T", read_positive, AT(tolerance),
     "Find the degree instead: the largest at which F and G need a relative change of at most T. Implies "
     "--relative."},
    {"sigma", "S", read_positive, AT(sigma),
     "Find the degree from the noise: the largest whose distance is explained by errors of standard "
     "deviation S in each coefficient, after any weights."},
    {"exact", NULL, read_flag, AT(exact),
     "Find the degree of coefficients that are exact but for the rounding of the program that made them. It "
     "is the default of pair."},
    {"min-degree", "D", read_int, AT(min_degree),
     "Find no degree below D. If none from there up will do, the answer is that at D, with a warning.",
     .most = GPGCD_MAX_DEGREE},
    {"max-degree", "D", read_int, AT(max_degree), "Find no degree above D.", .most = GPGCD_MAX_DEGREE},
    {"keep-tiny", NULL, read_flag, AT(keep_tiny),
     "Keep end coefficients so tiny that --exact and --componentwise would take them for rounding errors, "
     "and so for zeros."},
    {"relative", NULL, read_flag, AT(relative),
     "Minimise the relative distance, for F and G of very different size."},
    {"componentwise", NULL, read_flag, AT(componentwise),
     "Take small coefficients to be as accurate as large ones, so that the answer does not depend on the "
     "unit of x. Use it for coefficients in physical units. --tolerance then bounds weighted_distance."},
    {"fix", "LIST", read_choices, AT(fix),
     "Coefficients that must not change, with commas between: leading (monic stays monic), zeros (sparse "
     "stays sparse), F, G.",
     .choices = held},
    {"method", "NAME", read_choice, AT(method),
     "gpgcd (the default, and the fastest), paper (Terui's iteration as published), projection (gradient "
     "projection) or stln (structured total least norm).",
     .choices = methods},
    {"effort", "X", read_effort, AT(effort),
     "Multiplies the work that the search for one answer may take. Default 1; inf for no limit."},
    {"starts", "K", read_int, AT(starts),
     "Try K starts and keep the nearest answer, for pairs far from any common divisor. Default 1.",
     .least = 1, .most = MAX_STARTS},
    {"max-iterations", "N", read_int, AT(max_iterations), "The limit for each start. Default 200.",
     .least = 1, .most = MAX_ITERATIONS},
    {"stop", "EPS", read_positive, AT(stop),
     "The method's stopping threshold. A smaller one converges H further."},
    {"path", "auto|dense", read_choice, AT(path), "dense skips the fast structured path. Default auto.",
     .choices = paths},
    {"save", "LIST", read_choices, AT(save),
     "More results, with commas between: perturbed (the nearest F and G), condition (of H), bound (a lower "
     "bound on the distance, and what is proven), inputs.",
     .choices = extras},
    {0}};

const option weights_option_table[] = {
    {"weights", NULL, read_flag, AT(weights),
     "Weigh the change of each coefficient by the input's F_weights and G_weights, or P_weights. Infinity "
     "holds a coefficient, and 0 frees it. --tolerance then bounds weighted_distance, and does not imply "
     "--relative."},
    {0}};

const option find_option_table[] = {
    {"find", "WHAT", read_choice, AT(find),
     "divisor (the default); roots, of each row of F alone, with their multiplicities; or lowest-terms, of "
     "each fraction F / G. Those two take the coefficients for exact, or a componentwise --tolerance.",
     .choices = question_names},
    {"sampled", NULL, read_flag, AT(sampled), "With --find lowest-terms: the variable is z, and not s."},
    {0}};

bool problem_is_weighted(const problem_options *problem) {
  return problem->componentwise || problem->weights || problem->fix;
}

bool problem_is_searched(const problem_options *problem) {
  return problem->tolerance > 0 || problem->sigma > 0 || problem->exact || problem->find != QUESTION_DIVISOR;
}

bool problem_check(problem_options *problem, failure *why) {
  const char *rival = problem->degree != NO_DEGREE ? "degree"
                      : problem->tolerance > 0     ? "tolerance"
                      : problem->sigma > 0         ? "sigma"
                                                   : NULL;
  if (problem->exact && rival)
    return fail(why, FAILURE_USAGE, "--exact and --%s exclude each other: each says how the degree is found",
                rival);
  if (problem->find != QUESTION_DIVISOR && problem->save & ~(unsigned)SAVE_INPUTS)
    return fail(why, FAILURE_USAGE, "with --find %s, --save takes only inputs: the others are of a divisor",
                question_names[problem->find]);
  if (!rival && !problem_is_searched(problem) &&
      (problem->min_degree > 0 || problem->max_degree < GPGCD_MAX_DEGREE))
    return fail(why, FAILURE_USAGE, "--%s-degree only bounds a search: give --exact, --tolerance or --sigma",
                problem->min_degree > 0 ? "min" : "max");
  gpgcd_solver *solver = NULL;
  if (!problem_create_solver(problem, &solver, why))
    return false;
  const bool agree = !solver_check_options(solver, problem->degree != NO_DEGREE, problem->weights, 2) ||
                     fail(why, FAILURE_USAGE, "%s", gpgcd_last_error(solver));
  gpgcd_destroy(solver);
  problem->relative |= problem->tolerance > 0 && !problem->weights && problem->find == QUESTION_DIVISOR;
  return agree;
}

static bool configure(gpgcd_solver *solver, const problem_options *problem) {
  solver_speak_as_shell(solver);
  if (problem->exact)
    solver_take_for_exact(solver);
  return !gpgcd_set_text(solver, "find", question_names[problem->find]) &&
         !gpgcd_set_number(solver, "sampled", problem->sampled) &&
         !gpgcd_set_method(solver, (gpgcd_method)problem->method) &&
         (problem->tolerance == 0 || !gpgcd_set_tolerance(solver, problem->tolerance)) &&
         (problem->sigma == 0 || !gpgcd_set_number(solver, "sigma", problem->sigma)) &&
         !gpgcd_set_number(solver, "min_degree", problem->min_degree) &&
         !gpgcd_set_number(solver, "max_degree", problem->max_degree) &&
         !gpgcd_set_number(solver, "keep_tiny", problem->keep_tiny) &&
         !gpgcd_set_relative(solver, problem->relative) &&
         !gpgcd_set_componentwise(solver, problem->componentwise) && !gpgcd_set_fix(solver, problem->fix) &&
         !gpgcd_set_number(solver, "effort", problem->effort) && !gpgcd_set_starts(solver, problem->starts) &&
         !gpgcd_set_max_iterations(solver, problem->max_iterations) &&
         !gpgcd_set_stop(solver, problem->stop) && !gpgcd_set_first_path(solver, (gpgcd_path)problem->path) &&
         !gpgcd_set_save(solver, problem->save & ~(unsigned)SAVE_INPUTS);
}

bool problem_create_solver(const problem_options *problem, gpgcd_solver **solver, failure *why) {
  const gpgcd_error error = gpgcd_create(solver);
  if (error)
    return fail(why, error == GPGCD_ERROR_MEMORY ? FAILURE_RUNNING : FAILURE_USAGE, "%s",
                gpgcd_error_message(error));
  if (configure(*solver, problem))
    return true;
  failure_set(why, FAILURE_USAGE, "%s", gpgcd_last_error(*solver));
  gpgcd_destroy(*solver);
  *solver = NULL;
  return false;
}

static void append(problem_text *all, const char *name, const char *value) {
  const size_t used = strlen(all->text);
  (void)snprintf(all->text + used, sizeof all->text - used, "%s--%s%s%s", used ? " " : "", name,
                 value ? " " : "", value ? value : "");
}

static void append_int(problem_text *all, const char *name, int value) {
  number_text number;
  (void)snprintf(number.text, sizeof number.text, "%d", value);
  append(all, name, number.text);
}

static void append_choices(problem_text *all, const char *name, const char *const *choices, unsigned set) {
  char names[64];
  spell_choices(choices, set, ",", names, sizeof names);
  append(all, name, names);
}

problem_text problem_spell(const problem_options *problem) {
  problem_text all = {""};
  if (problem->find != QUESTION_DIVISOR)
    append(&all, "find", question_names[problem->find]);
  if (problem->sampled)
    append(&all, "sampled", NULL);
  if (problem->degree != NO_DEGREE)
    append_int(&all, "degree", problem->degree);
  if (problem->tolerance > 0)
    append(&all, "tolerance", spell_double(problem->tolerance).text);
  if (problem->sigma > 0)
    append(&all, "sigma", spell_double(problem->sigma).text);
  if (problem->exact)
    append(&all, "exact", NULL);
  if (problem->min_degree > 0)
    append_int(&all, "min-degree", problem->min_degree);
  if (problem->max_degree < GPGCD_MAX_DEGREE)
    append_int(&all, "max-degree", problem->max_degree);
  if (problem->keep_tiny)
    append(&all, "keep-tiny", NULL);
  if (problem->relative)
    append(&all, "relative", NULL);
  if (problem->componentwise)
    append(&all, "componentwise", NULL);
  if (problem->weights)
    append(&all, "weights", NULL);
  if (problem->fix)
    append_choices(&all, "fix", held, problem->fix);
  append(&all, "method", methods[problem->method]);
  if (problem->effort != 1)
    append(&all, "effort", isinf(problem->effort) ? "inf" : spell_double(problem->effort).text);
  append_int(&all, "starts", problem->starts);
  append_int(&all, "max-iterations", problem->max_iterations);
  if (problem->stop > 0)
    append(&all, "stop", spell_double(problem->stop).text);
  append(&all, "path", paths[problem->path]);
  if (problem->save)
    append_choices(&all, "save", extras, problem->save);
  return all;
}
