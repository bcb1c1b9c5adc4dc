#include "pipeline/job.h"

#include "cli/messages.h"
#include "output/files.h"
#include "pipeline/audit.h"
#include "pipeline/master/run.h"
#include "pipeline/shared_pairs.h"
#include "pipeline/stop.h"
#include "pipeline/transport/watchdog.h"
#include "pipeline/transport/world.h"
#include "pipeline/worker/blas.h"
#include "pipeline/worker/memory.h"
#include "pipeline/worker/worker.h"
#include "scalapack/cost.h"
#include "status_file.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

/* A chunk has up to eight pairs of this length, and is lost whole in a stop. Pairs shorter than the second
 * figure would spend more time between the ranks than in the solver. */
static const double most_long_seconds = 0.25, least_long_seconds = 0.005;

/* From these degrees on, dense work on a pair can take seconds, whatever was estimated. */
enum { LONG_DENSE_DEGREE = 400, LONG_PUBLISHED_DEGREE = 100 };

/* A stop loses this much of a long pair, beside the step in flight. */
static const double most_report_seconds = 0.1;

/* What a rank solves with. */
typedef struct {
  solver_setup setup;
  dense_backend *backend;
  solver_thread *solver;
} equipment;

static bool may_share(const job_options *options) {
  return options->backend == BACKEND_AUTO && world_size() > 1;
}

static bool may_use_blas(const job_options *options) {
  return options->problem.method != GPGCD_METHOD_GPGCD || options->backend == BACKEND_SCALAPACK ||
         may_share(options);
}

static int shared_degree(const job_options *options) {
  if (!may_share(options))
    return NOTHING_SHARED;
  return options->scalapack_degree == BY_COST ? least_paying_degree(options->problem.method, world_size())
                                              : options->scalapack_degree;
}

static routing choose_routes(const job_options *options) {
  const double at_risk =
      fmin(options->checkpoint_seconds, options->time_limit > 0 ? options->time_limit / 2 : INFINITY);
  return (routing){fmax(fmin(at_risk / 16, most_long_seconds), least_long_seconds),
                   options->problem.method == GPGCD_METHOD_GPGCD ? LONG_DENSE_DEGREE : LONG_PUBLISHED_DEGREE,
                   shared_degree(options), may_share(options) && options->scalapack_degree == BY_COST,
                   options->backend == BACKEND_SCALAPACK};
}

static bool check_grid(process_grid grid, failure *why) {
  const long long places = (long long)grid.rows * grid.columns;
  return places == 0 || places == world_size() ||
         fail(why, FAILURE_USAGE,
              "--grid %dx%d needs %lld ranks, and this run has %d. Leave it out, or change either.",
              grid.rows, grid.columns, places, world_size());
}

/* Collective. */
static bool equip(equipment *self, job_options *options, failure *why) {
  solver_setup *setup = &self->setup;
  if (!world_agree(check_grid(options->grid, why) && (!may_use_blas(options) || blas_reserve_memory(why)) &&
                       problem_create_solver(&options->problem, &setup->solver, why),
                   why))
    return false;
  if (!options->memory_per_rank)
    options->memory_per_rank = world_least(memory_for_each(world_ranks_on_host()));
  (void)gpgcd_set_memory_limit(setup->solver, memory_for_solver(options->memory_per_rank));
  setup->routes = choose_routes(options);
  setup->ascending = options->reading.ascending;
  if (setup->routes.shares_all || setup->routes.shared_degree != NOTHING_SHARED) {
    setup->backend = self->backend = scalapack_create(MPI_COMM_WORLD, options->grid);
    if (!self->backend)
      return out_of_memory(why);
  }
  self->solver = solver_thread_start(setup, fmin(options->checkpoint_seconds / 10, most_report_seconds));
  return world_agree(
      self->solver || fail(why, FAILURE_RUNNING, "cannot start a thread: out of memory or processes."), why);
}

/* Collective. */
static void gather_facts(run_facts *run, const job_options *options, const gpgcd_solver *solver) {
  world_list_hosts(&run->hosts);
  world_list(gpgcd_kernel_name(solver), &run->kernels);
  run->ranks = world_size();
  run->grid = options->grid.rows ? options->grid : scalapack_default_grid(world_size());
}

/* On the master, once all is saved. Does not return if one of them is lost. */
static void release_workers(int status, bool can_use_mpi) {
  watchdog_arm(status);
  if (can_use_mpi)
    audit_end();
  else
    shared_pairs_abandon(status);
  if (!world_is_whole())
    world_abort(status);
}

static int take_part(job_options *options, run_facts *run, bool is_understood, failure *why) {
  equipment tools = {0};
  bool has_run = false, can_use_mpi = true;
  int status = EXIT_STOPPED; /* unless the master says otherwise */
  if (!world_agree(is_understood, why) || !equip(&tools, options, why)) {
    status = world_rank() == MASTER ? print_failure(why) : (int)why->kind;
  } else {
    gather_facts(run, options, tools.setup.solver);
    watchdog_disarm();
    has_run = true;
    if (world_rank() == MASTER) {
      status = master_run(options, run, &tools.setup.routes, tools.solver, &can_use_mpi);
    } else {
      can_use_mpi = worker_serve(options, &tools.setup.routes, tools.solver, &status);
    }
  }
  if (world_rank() == MASTER && !status_file_write(status))
    print_warning("cannot write the status to %s: %s.", options->status_file, strerror(errno));
  const bool is_idle = !tools.solver || solver_thread_stop(tools.solver);
  if (world_rank() == MASTER && has_run)
    release_workers(status, can_use_mpi);
  if (can_use_mpi) {
    scalapack_destroy(tools.backend);
    status = world_end(status);
  }
  watchdog_disarm();
  if (!is_idle || !can_use_mpi)
    _exit(status);
  gpgcd_destroy(tools.setup.solver);
  return status;
}

int run_job(const command *self, int argc, char **argv) {
  run_facts run = {0};
  buffer_add_shell_word(&run.command_line, program_invocation_name);
  for (int i = 0; i < argc; i++)
    buffer_add_shell_word(&run.command_line, argv[i]);
  job_options options;
  failure why;
  const bool is_understood = job_options_parse(self, argc, argv, &options, &why);
  status_file_set(is_understood ? options.status_file : NULL);
  stop_watch(options.time_limit);
  hdf5_silence();
  watchdog_arm(status_without_gain(&options));
  const int status = world_start(options.backend != BACKEND_LOCAL)
                         ? take_part(&options, &run, is_understood, &why)
                         : FAILURE_USAGE;
  buffer_free(&run.command_line);
  buffer_free(&run.hosts);
  buffer_free(&run.kernels);
  return status;
}
