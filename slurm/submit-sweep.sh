#!/bin/bash
# Submits a sweep as an array of N tasks, and a merge that starts when all have succeeded. Run it, on a login node:
#
#   submit-sweep.sh N OUT GRID... [OPTION of gpgcd sweep...]
#
# After a failure, the same command finishes what is missing. With --retry, it solves again the pairs that are not ok.
# The merge leaves OUT, its figures in OUT.csv and their picture in OUT.png.
set -euo pipefail
here=$(dirname "$(realpath "$0")")

if (($# < 3)) || [[ ! $1 =~ ^[1-9][0-9]*$ ]]; then
  echo "usage: submit-sweep.sh N OUT GRID...   such as: submit-sweep.sh 8 sweep.h5 --m 10:100:10" >&2
  exit 2
fi
shards=$1 out=$2
shift 2

merge_options=()
if [[ " $* " == *" --overwrite "* || " $* " == *" --retry "* ]]; then
  merge_options=(--overwrite)
elif [[ -e $out ]]; then
  echo "submit-sweep.sh: $out exists; give another name, or --overwrite" >&2
  exit 2
fi

# In a federation, --parsable prints JOB;CLUSTER.
array=$(sbatch --parsable --array="0-$((shards - 1))" "$here/sweep.sbatch" "$out" "$@")
echo "sweep: job ${array%;*}"
merge=$(sbatch --parsable --dependency="afterok:${array%;*}" "$here/merge.sbatch" "$out" "$shards" \
  "${merge_options[@]}")
echo "merge: job ${merge%;*}"
