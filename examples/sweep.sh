#!/bin/bash
# How much noise can a divisor bear? Plants one in 500 random pairs at each of 21 points of a grid, lets gpgcd find its
# degree at one tolerance and prove what it can, and draws sweep.png. Submit it with sbatch, or run it as
# it is on one machine.
#
# A sweep that takes hours is better split into a job array. slurm/submit-sweep.sh takes the same options, and also
# ends with the picture.
#SBATCH --ntasks=4
#SBATCH --time=00:10:00
set -euo pipefail

launch=(mpirun)
[[ -z ${SLURM_JOB_ID:-} ]] || launch=(srun --mpi=pmix)

"${launch[@]}" gpgcd sweep -o sweep.h5 --m 6,10,16 --noise 0.01,0.03,0.1,0.3,1,3,10 --count 500 \
  --tolerance 1e-3 --save bound --no-factors --quiet
gpgcd report sweep.h5
gpgcd-plot sweep sweep.h5 --against noise -o sweep.png
