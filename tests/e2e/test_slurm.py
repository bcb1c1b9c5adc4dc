"""The scripts of slurm/, submitted to a real Slurm of two nodes with two cores each."""
import os
import pty
import re
import tempfile
import time
from pathlib import Path

import h5py
import pytest

from harness import SOURCE_DIR, slurm
from harness.files import assert_same_bits, planted_pairs, read_results, write_pairs
from harness.program import supported_kernels
from harness.runs import slow_syncs
from harness.slurm import wait_until

SCRIPTS = SOURCE_DIR / "slurm"
PAIRS, RESULTS = "my pairs; $HOME *.h5", "my results; $HOME *.h5"
SLOW = ["--method", "paper", "--checkpoint-seconds", 0.05]  # 1,500 pairs of degree 30 then take some seconds


@pytest.fixture(scope="module")
def cluster(gpgcd, need):
    folders = dict.fromkeys(str(Path(need(command)).parent) for command in slurm.COMMANDS)
    if reason := slurm.obstacle():
        pytest.skip(f"no private Slurm: {reason}")
    env = {"PATH": os.pathsep.join([str(gpgcd.path.parent), os.environ["PATH"], *folders]), "GPGCD": None,
           "OMPI_MCA_btl": "self,tcp", "OMPI_MCA_btl_tcp_if_include": "lo"}
    # Short, since the path of a socket must be.
    with tempfile.TemporaryDirectory(prefix="gpgcd-slurm-", dir="/tmp") as folder:
        with slurm.private_cluster(Path(folder), env) as running:
            yield running


@pytest.fixture(autouse=True)
def cancel_what_is_left(cluster):
    yield
    cluster.run("scancel", "--partition=all")


def logs():
    return "".join(path.read_text() for path in sorted(Path.cwd().glob("slurm-*.out")))


def finish(cluster, job, state="COMPLETED"):
    fields = cluster.wait(job)
    assert fields["JobState"] == state, logs()
    return fields


def provenance(path, name):
    with h5py.File(path) as file:
        group = file["provenance"]
        return group[name][()].tolist() if name in group else group.attrs[name]


def wait_for_finished_pairs(out):
    progress = Path(f"{out}.partial/progress.txt")
    wait_until(lambda: progress.exists() and progress.read_text()[:1] not in "0", "a checkpoint")


def slow_job():
    write_pairs(PAIRS, planted_pairs(1500, 30))
    return [PAIRS, RESULTS, *SLOW]


def with_launcher(script, launcher):
    """A copy of a script whose site block has another launcher, as shell text."""
    Path(script).write_text(re.sub(r"(?m)^launch=.*", lambda _: launcher, (SCRIPTS / script).read_text()))
    return script


# As MPICH's mpiexec can after a signal.
FORGETFUL = 'forgetful() { srun --mpi=pmix "$@"; return 0; }; launch=(forgetful)'


@pytest.mark.parametrize("way, launcher", [("master", None), ("ranks", FORGETFUL)], ids=["srun", "forgetful"])
def test_solve_goes_on_after_a_signal_and_a_requeue(cluster, gpgcd, way, launcher):
    script = with_launcher("solve.sbatch", launcher) if launcher else SCRIPTS / "solve.sbatch"
    job = cluster.submit(script, *slow_job(), "--io", way)
    wait_for_finished_pairs(RESULTS)
    cluster.run("scancel", "--signal=USR1", job)  # to the steps, as --signal sends it
    gpgcd("solve", PAIRS, "-o", "undisturbed.h5", "--method", "paper", ranks=2)
    fields = finish(cluster, job)
    assert (fields["Restarts"], fields["NumNodes"]) == ("1", "2")
    assert provenance(RESULTS, "pairs_resumed") > 0
    assert provenance(RESULTS, "run_ranks") == [4, 4]
    assert "SIGUSR1" in logs(), "the first run's log is kept"
    assert logs().count("The farthest in") == 1
    assert provenance(RESULTS, "io_used") == way.encode() and not list(Path.cwd().glob("*.status-*"))
    assert_same_bits(RESULTS, "undisturbed.h5")


def test_a_run_that_gained_nothing_is_not_requeued(cluster):
    job = cluster.submit(SCRIPTS / "solve.sbatch", *slow_job(), "--time-limit", 1e-9)
    fields = finish(cluster, job, "FAILED")
    assert (fields["Restarts"], fields["ExitCode"]) == ("0", "1:0"), logs()


@pytest.mark.parametrize("script", ["solve.sbatch", "large-pair.sbatch", "sweep.sbatch"])
def test_a_failure_shows_though_the_launcher_hides_it(cluster, script):
    arguments = ["--array=0", script, RESULTS, "--m", "none"] if "sweep" in script else [script, "missing.h5", RESULTS]
    with_launcher(script, FORGETFUL)
    finish(cluster, cluster.submit(*arguments), "FAILED")


def test_a_cancelled_job_keeps_its_work_and_stays_cancelled(cluster):
    job = cluster.submit(SCRIPTS / "solve.sbatch", *slow_job())
    wait_for_finished_pairs(RESULTS)
    cluster.run("scancel", job)
    assert finish(cluster, job, "CANCELLED")["Restarts"] == "0"
    assert Path(f"{RESULTS}.partial").exists() and not Path(RESULTS).exists()


def test_sweep_as_an_array_with_a_dependent_merge(cluster, gpgcd):
    grid = ["--m", "6,30", "--count", 1500, *SLOW]
    submit = [SCRIPTS / "submit-sweep.sh", 2, RESULTS, *grid]
    array, merge = re.findall(r"job (\d+)", cluster.run(*submit).stdout)
    wait_for_finished_pairs(f"{RESULTS}.shard-1-of-2.h5")
    cluster.run("scancel", "--signal=USR1", f"{array}_1")  # the last task, whose job number is the array's
    gpgcd("sweep", "-o", "whole.h5", *grid, ranks=2)
    finish(cluster, merge)
    assert [cluster.job(f"{array}_{task}")["Restarts"] for task in (0, 1)] == ["0", "1"]
    assert provenance(RESULTS, "run_ranks") == [2, 2, 2]
    assert_same_bits(RESULTS, "whole.h5")
    assert "exists" in cluster.run(*submit, status=2).stderr
    assert "The farthest in" in logs() and Path(f"{RESULTS}.png").read_bytes().startswith(b"\x89PNG")
    assert Path(f"{RESULTS}.csv").read_text() == gpgcd("report", RESULTS, "--csv").stdout


def test_a_sweep_is_retried_and_merged_again(cluster):
    submit = [SCRIPTS / "submit-sweep.sh", 2, RESULTS, "--m", 8, "--count", 20]
    finish(cluster, re.findall(r"job (\d+)", cluster.run(*submit, "--max-iterations", 1).stdout)[1])
    assert provenance(RESULTS, "status_counts")[0] < 20
    finish(cluster, re.findall(r"job (\d+)", cluster.run(*submit, "--retry").stdout)[1])
    assert provenance(RESULTS, "status_counts")[0] == 20


def test_sweep_refuses_part_of_an_array(cluster):
    finish(cluster, cluster.submit("--array=2", SCRIPTS / "sweep.sbatch", RESULTS, "--m", 6), "FAILED")
    assert "0-N" in logs() and not list(Path.cwd().glob("*.h5"))


def test_large_pair_is_shared_by_the_nodes(cluster, gpgcd):
    write_pairs(PAIRS, planted_pairs(1, 60, field="real"))
    job = cluster.submit(SCRIPTS / "large-pair.sbatch", PAIRS, RESULTS, "--method", "paper", "--scalapack-degree", 50)
    gpgcd("solve", PAIRS, "-o", "local.h5", "--method", "paper", "--backend", "local")
    finish(cluster, job)
    shared, local = read_results(RESULTS), read_results("local.h5")
    assert (shared["path"].tolist(), provenance(RESULTS, "run_grid")) == ([2], [b"2x2"])
    assert shared["distance"] == pytest.approx(local["distance"], rel=1e-9)


def test_large_pair_is_requeued_though_the_disk_is_slow(cluster, need):
    """The first pair is what there is to save, and a step of the second takes many seconds."""
    write_pairs(PAIRS, {"a": planted_pairs(1, 6), "b": planted_pairs(1, 2500, field="real")})
    slowly = " ".join(slow_syncs(need("strace"), 0.6))
    script = with_launcher("large-pair.sbatch", f"launch=(srun --mpi=pmix --kill-on-bad-exit=0 --wait=60 {slowly})")
    job = cluster.submit(script, PAIRS, RESULTS, "--method", "paper", "--backend", "scalapack")
    wait_until(lambda: "of pair 0" in logs(), "a step")
    time.sleep(1)
    cluster.run("scancel", "--signal=USR1", job)
    wait_until(lambda: cluster.job(job)["Restarts"] == "1" or cluster.job(job)["JobState"] in slurm.ENDED, "a stop")
    assert cluster.job(job)["Restarts"] == "1" and "--resume continues" in logs(), logs()


def test_reproducibility_study(cluster):
    write_pairs(PAIRS, planted_pairs(40, 12))
    study = ["--ntasks=3", SCRIPTS / "reproducibility.sbatch", PAIRS, "my study"]
    finish(cluster, cluster.submit(*study))
    for kernel in supported_kernels():
        for ranks in (1, 2, 3):
            path = f"my study/{kernel}-{ranks}.h5"
            assert (provenance(path, "run_kernel"), provenance(path, "run_ranks")) == ([kernel.encode()], [ranks])
            assert_same_bits(path, "my study/generic-1.h5")

    with h5py.File("my study/generic-2.h5", "r+") as file:
        file["H"][7, 1] *= 1 + 2.0 ** -50
    finish(cluster, cluster.submit("--ntasks=2", *study[1:]), "FAILED")


def test_table1(cluster):
    finish(cluster, cluster.submit(SCRIPTS / "table1.sbatch", "my table", "--count", 2))
    for method in ("paper", "stln", "gpgcd"):
        assert provenance(f"my table/{method}.h5", "run_ranks") == [4]
        assert method in logs()


def test_srun_without_a_plugin_names_pmix(cluster):
    write_pairs(PAIRS, planted_pairs(4, 6))
    refused = cluster.run("srun", "--ntasks=3", "gpgcd", "solve", PAIRS, "-o", RESULTS, status=2)
    assert refused.stderr.count("--mpi=pmix") == 1
    assert os.listdir() == [PAIRS]


@pytest.mark.parametrize("plugin", ["none", "pmix"])
def test_a_command_typed_in_an_interactive_step_runs_alone(cluster, plugin):
    write_pairs("pairs.h5", planted_pairs(4, 6))
    keyboard, terminal = pty.openpty()
    os.write(keyboard, b"gpgcd solve pairs.h5 -o typed.h5; exit\n")
    cluster.run("srun", "--ntasks=4", f"--mpi={plugin}", "--pty", "bash", "--norc", env={"HISTFILE": "history"},
                stdin=terminal, stdout=terminal, timeout=60)
    os.close(keyboard)
    os.close(terminal)
    assert provenance("typed.h5", "run_ranks") == [1]


def test_one_rank_needs_no_plugin(cluster):
    write_pairs("pairs.h5", planted_pairs(4, 6))
    commands = "gpgcd solve pairs.h5 -o bare.h5 && srun --nodes=1 --ntasks=1 gpgcd solve pairs.h5 -o step.h5"
    finish(cluster, cluster.submit("--ntasks=4", "--wrap", commands))
    assert_same_bits("bare.h5", "step.h5")


def test_a_stop_ends_a_step_whose_worker_is_frozen(cluster):
    Path("rank.sh").write_text("""
        if [ "$SLURM_PROCID" = 3 ]; then
          (until [ -s out.h5.partial/progress.txt ]; do sleep 0.1; done; kill -STOP $$; kill -USR1 "$(cat rank0)") &
        fi
        echo $$ >"rank$SLURM_PROCID"
        exec gpgcd sweep -o out.h5 --m 200 --count 1e6 --no-factors --status-file status""")
    finish(cluster, cluster.submit("--ntasks=4", "--wrap", "srun --mpi=pmix sh rank.sh"), "FAILED")
    assert Path("status").read_text() == "75\n" and "no answer from rank 3" in logs()
