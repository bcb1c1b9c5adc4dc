#!/bin/bash
# Joins the N shards that sweep.sbatch wrote into OUT. The shards are kept. The log gets a report with the
# worst pairs, OUT.csv all the figures, and OUT.png their picture.
#
#   sbatch --dependency=afterok:ARRAY_JOB merge.sbatch OUT N [OPTION of gpgcd merge...]
#
#SBATCH --job-name=gpgcd-merge
#SBATCH --ntasks=1
#SBATCH --kill-on-invalid-dep=yes

# ---- Your site: account, partition, modules ----
#SBATCH --time=01:00:00
# module load gpgcd
gpgcd=${GPGCD:-$(command -v gpgcd || echo build/bin/gpgcd)}
# ----

usage="usage: sbatch merge.sbatch OUT N [OPTION...]"
out=${1:?$usage} shards=${2:?$usage}
"$gpgcd" merge -o "$out" "${@:3}" -- "$out".shard-*-of-"$shards".h5 || exit

# OUT is whole, so none of these fails the job: the node may lack matplotlib, or the grid be too large to draw.
"$gpgcd" report --worst 5 -- "$out"
"$gpgcd" report --csv -- "$out" >"$out.csv"
"$(dirname "$(command -v "$gpgcd")")/gpgcd-plot" sweep --overwrite --output="$out.png" -- "$out"
exit 0
