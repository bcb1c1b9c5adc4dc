#!/bin/bash
# Solves a file on any number of nodes. Two minutes before its time limit the job stops at a checkpoint and
# requeues itself, unless the run gained nothing. At the end the log gets a report with the worst pairs.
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
input=${1:?$usage} out=${2:?$usage}
status_file=$out.status-$SLURM_JOB_ID
rm -f -- "$status_file"
"${launch[@]}" "$gpgcd" solve "$input" -o "$out" --resume --require-progress --status-file "$status_file" "${@:3}"
launcher_status=$?

# A launcher may lose the run's status: MPICH's mpiexec can give 0 after a signal, and srun 137 after a stop.
status=$(cat -- "$status_file" 2>/dev/null)
status=${status:-$((launcher_status ? launcher_status : 1))}
rm -f -- "$status_file"

# A cancelled job stops at a checkpoint too, and must stay cancelled.
if ((status == 75)) && [[ $(squeue --noheader --format=%T --jobs="$SLURM_JOB_ID") == RUNNING ]]; then
  scontrol requeue "$SLURM_JOB_ID"
elif ((status == 0 || status == 3)); then
  "$gpgcd" report --worst 5 -- "$out"
fi
exit "$status"
