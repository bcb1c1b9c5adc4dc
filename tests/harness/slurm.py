"""A real Slurm of two nodes, private to a test.

It has its own network, host name and processes, so it neither meets a Slurm that the machine belongs to nor
outlives the test: when the first process of its PID namespace ends, all end.
"""
import contextlib
import os
import re
import subprocess
import time

from harness.program import run, started

COMMANDS = ["unshare", "nsenter", "ip", "munged", "slurmctld", "slurmd", "sbatch"]
UNSHARE = ["unshare", "--net", "--uts", "--pid", "--mount-proc", "--kill-child"]
ENDED = {"COMPLETED", "FAILED", "CANCELLED", "TIMEOUT", "NODE_FAIL", "OUT_OF_MEMORY"}

CONFIGURATION = """\
ClusterName=private
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
# A requeued job waits for its credential to expire.
AuthInfo=socket={folder}/munge.socket,cred_expire=5
StateSaveLocation={folder}/state
SlurmctldPidFile={folder}/slurmctld.pid
SlurmctldLogFile={folder}/slurmctld.log
SlurmdSpoolDir={folder}/%n
SlurmdPidFile={folder}/%n.pid
SlurmdLogFile={folder}/%n.log
TmpFS={folder}/%n
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=node1 NodeHostname=localhost NodeAddr=127.0.0.1 Port=6821 CPUs=2 RealMemory=2000
NodeName=node2 NodeHostname=localhost NodeAddr=127.0.0.1 Port=6822 CPUs=2 RealMemory=2000
PartitionName=all Nodes=ALL Default=YES State=UP
"""

# Name lookup fails on a machine whose only address is 127.0.0.1.
START = """
set -e
echo localhost >/proc/sys/kernel/hostname
ip link set lo up
ip address add 127.0.0.2/8 dev lo
munged --force --key-file=munge.key --socket="$PWD/munge.socket" --pid-file=munged.pid --log-file=munged.log \\
  --seed-file=munged.seed
slurmctld -D &
slurmd -D -N node1 &
slurmd -D -N node2 &
touch started
read -r
"""


def wait_until(condition, what, seconds=120):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"waited {seconds} s for {what}"
        time.sleep(0.1)
    return result


def obstacle():
    """Why this machine cannot run a private Slurm, or None."""
    if os.geteuid() != 0:
        return "slurmd needs root"
    trial = run([*UNSHARE, "true"], status=None)
    return f"namespaces are not allowed: {trial.stderr.strip()}" if trial.returncode else None


class Cluster:
    def __init__(self, owner, env):
        self.enter = ["nsenter", f"--target={owner}", "--net", "--uts"]
        self.env = env

    def run(self, *command, env=None, **options):
        """Run a command on the login node."""
        return run([*self.enter, *command], env={**self.env, **(env or {})}, **options)

    def submit(self, *arguments, **options):
        return self.run("sbatch", "--parsable", *arguments, **options).stdout.strip()

    def job(self, job):
        """What scontrol says of a job, such as JobState, Restarts, ExitCode and NumNodes."""
        return dict(re.findall(r"(\S+?)=(\S*)", self.run("scontrol", "show", "job", job).stdout))

    def wait(self, job):
        def ended():
            fields = self.job(job)
            return fields if fields["JobState"] in ENDED else None
        return wait_until(ended, f"job {job} to end")


@contextlib.contextmanager
def private_cluster(folder, env):
    (folder / "slurm.conf").write_text(CONFIGURATION.format(folder=folder))
    (folder / "munge.key").write_bytes(os.urandom(128))
    (folder / "munge.key").chmod(0o600)
    inherited = {name: None for name in os.environ if name.startswith(("SLURM", "SBATCH", "SRUN", "SQUEUE"))}
    env = {**inherited, "SLURM_CONF": folder / "slurm.conf", **env}
    log = folder / "daemons.log"
    with log.open("w") as output, started([*UNSHARE, "bash", "-c", START], env=env, cwd=folder,
                                          stdin=subprocess.PIPE, stdout=output, stderr=output) as owner:
        wait_until(lambda: (folder / "started").exists() or owner.poll() is not None, "the daemons to start")
        assert owner.poll() is None, log.read_text()
        cluster = Cluster(owner.pid, env)
        try:
            wait_until(lambda: cluster.run("sinfo", "--noheader", "--format=%t %D", status=None).stdout == "idle 2\n",
                       f"two idle nodes; see {log}", seconds=60)
            yield cluster
        finally:
            owner.stdin.close()
