#!/usr/bin/env bash
# What two hosts do on one NFS server, inside machine.sh. Each run leaves its log, its exit status and its results in
# /job, for test_nfs.py to judge.
export OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_osc=sm OMPI_MCA_coll=basic,libnbc,self
# Most of a run would go into looking for hardware.
export HWLOC_PLUGINS_PATH=/none HWLOC_COMPONENTS=-x86,-linuxio OMPI_MCA_plm=isolated PMIX_MCA_gds=hash OMPI_MCA_op=^avx
cp /job/gpgcd /tmp
input=in.h5
solve=(/tmp/gpgcd solve --backend local --resume --checkpoint-seconds 0.5)
endless=(--starts 10000 --time-limit 100)

# keep NAME COMMAND...
keep() {
  "${@:2}" >"/job/$nfs-$1.log" 2>&1
  echo $? >"/job/$nfs-$1.status"
  cp "/export/$nfs-$1.h5" /job 2>/dev/null
  echo "$nfs-$1 at $(cut -d' ' -f1 /proc/uptime) s"
}

# spread NAME MASTER WORKERS COUNT [WRAPPER...]: the master on one host, under the wrapper, and workers on the other.
spread() {
  local job=("${solve[@]}" "$input" -o "$nfs-$1.h5" --io ranks)
  mpirun -n 1 on "$nfs" "$2" "${@:5}" "${job[@]}" : -n "$4" on "$nfs" "$3" "${job[@]}"
}

# alone NAME HOST OPTION...
alone() { on "$nfs" "$2" "${solve[@]}" "$input" -o "$nfs-$1.h5" "${@:3}"; }

# await NAME FILE PATTERN: until a file of the unfinished run matches, or the job in the background has ended.
await() { until grep -qs "$3" "/export/$nfs-$1.h5.partial/$2" || ! kill -0 $! 2>/dev/null; do sleep 0.1; done; }

owner_of() { cut -d' ' -f1 "/export/$nfs-$1.h5.partial/lock"; }

# The master is held up as it looks for free space, so a worker asks first and gets all the rows. The trace shows whether
# it locked a part of the draft to write it.
idle_master() {
  local input=few.h5 folder=$nfs-idle.h5.partial
  keep idle spread idle A B 4 strace -o "/job/$nfs-idle.trace" -P "$folder" -P "/nfs/$folder/draft.h5" \
    --trace=statfs,fcntl --inject=statfs:delay_exit=2000000
}

killed_and_resumed() {
  keep killed spread resumed A B 4 &
  await resumed progress.txt '^[1-9]'
  kill -KILL "$(owner_of resumed)"
  wait
  keep resumed spread resumed B A 4
}

watch_once() {
  local host
  for host in A B; do
    on "$nfs" "$host" /tmp/gpgcd verify "$nfs-watched.h5" || echo "status $?"
  done >>"/job/$nfs-watchers.log" 2>&1
}

# Readers on both hosts, while ranks on both write. The master waits for the first two, so that they see the run unfinished.
watched() {
  local master
  keep watched spread watched A B 2 &
  await watched progress.txt '^[1-9]'
  master=$(owner_of watched)
  kill -STOP "$master"
  watch_once
  kill -CONT "$master"
  while kill -0 $! 2>/dev/null; do watch_once; done
  wait
}

only_published() {
  local input=few.h5
  keep unpublished spread published A B 1 strace -o /dev/null --trace=rename --inject=rename:error=EIO
  keep published alone published B
}

two_runs() {
  local first
  keep first alone locked A "${endless[@]}" &
  await locked progress.txt pairs
  first=$(owner_of locked)
  date --set '1 hour ago' >/dev/null
  keep second alone locked B "${endless[@]}" --time-limit 1
  kill -STOP "$first"
  keep heir alone locked B "${endless[@]}" --time-limit 1
  keep usurper alone locked B "${endless[@]}" &
  await locked lock nodeB
  kill -CONT "$first"
  until [[ -e /job/$nfs-first.status ]]; do sleep 0.1; done
  on "$nfs" A cp /job/other.h5 in.h5
  wait
}

input_replaced() {
  on "$nfs" A cp /job/in.h5 in.h5
  keep replaced alone replaced B "${endless[@]}" &
  await replaced progress.txt pairs
  on "$nfs" A cp /job/in.h5 new.h5
  on "$nfs" A mv new.h5 in.h5
  wait
}

for nfs in v3 v4; do
  on "$nfs" A cp /job/{in,few}.h5 .
  keep five spread five A B 4
  idle_master
  killed_and_resumed
  watched
  only_published
  two_runs
  input_replaced
done
