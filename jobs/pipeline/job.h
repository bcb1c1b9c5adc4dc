/* solve and sweep, which differ only in where the pairs come from. */
#ifndef GPGCD_PIPELINE_JOB_H
#define GPGCD_PIPELINE_JOB_H

#include "pipeline/options.h"

/* On every rank, from the command line to the exit status. The command's groups are within job_options. */
int run_job(const command *self, int argc, char **argv);

#endif
