#!/bin/bash
# Repeats Table 1 of Terui's paper, and prints it in the log beside the published figures. The results stay in
# FOLDER, so an interrupted job goes on when it is submitted again.
#
#   sbatch [--ntasks=64] table1.sbatch FOLDER [--count PAIRS_A_ROW] [--seed S]
#
#SBATCH --job-name=gpgcd-table1
#SBATCH --open-mode=append

# ---- Your site: account, partition, size, modules, MPI plugin ----
#SBATCH --ntasks=4
#SBATCH --time=01:00:00
# module load gpgcd
gpgcd=${GPGCD:-$(command -v gpgcd || echo build/bin/gpgcd)}
launch=(srun --mpi="${SLURM_MPI_TYPE:-pmix}" --kill-on-bad-exit=0 --wait=60)
# ----

folder=${1:?usage: sbatch table1.sbatch FOLDER [OPTION...]}
GPGCD=$gpgcd exec "$(dirname "$(command -v "$gpgcd")")/gpgcd-table1" "$folder" "${@:2}" -- "${launch[@]}"
