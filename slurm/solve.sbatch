#!/bin/bash
# Solves a file on any number of nodes. Two minutes before its time limit the job stops at a checkpoint and
# requeues itself, unless the run gained nothing.
#
#   sbatch [--ntasks=256 --time=12:00:00] solve.sbatch IN OUT [OPTION of gpgcd solve...]
#
#SBATCH --job-name=gpgcd-solve
#SBATCH --signal=USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

# ---- Your site: account, partition, size, modules, MPI plugin ----
#SBATCH --ntasks=4
#SBATCH --time=01:00:00
# module load gpgcd
gpgcd=${GPGCD:-$(command -v gpgcd || echo build/bin/gpgcd)}
launch=(srun --mpi="${SLURM_MPI_TYPE:-pmix}" --kill-on-bad-exit=0 --wait=60)
# ----

usage="usage: sbatch solve.sbatch IN OUT [OPTION...]"
"${launch[@]}" "$gpgcd" solve "${1:?$usage}" -o "${2:?$usage}" --resume --require-progress "${@:3}"
status=$?

# A cancelled job stops at a checkpoint too, and must stay cancelled.
if ((status == 75)) && [[ $(squeue --noheader --format=%T --jobs="$SLURM_JOB_ID") == RUNNING ]]; then
  scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
