"""A run that several processes share."""

import json
import os
import random
import re
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest

WIDE = ["--set", "land.bbox=[72, 14, 88, 30]", "--set", "calendars.crops=all"]


@pytest.fixture(scope="module")
def wide(simulate, small):
    return simulate(small, *WIDE)


@pytest.mark.parametrize("ranks", [2, 3, 24])
def test_any_count_of_ranks_gives_identical_values(sunlift, mpirun, run, clean, assert_same, ranks):
    """The last count is more than there are tiles."""
    assert mpirun(ranks, sunlift.path, *run).stdout.count("Simulated") == 1
    assert_same(run[-1], clean)
    assert sorted(os.listdir(run[-1].parent)) == ["run.toml", "store.nc"]


@pytest.mark.parametrize("ranks", [1, 4, 16])
def test_each_rank_writes_its_own_share_once(sunlift, mpirun, run, wide, assert_same, ranks, tmp_path):
    # The system's count of a shell's bytes takes in those of the program that it has waited for.
    counting = f'"$@" && cat /proc/$$/io > {tmp_path}/io.$OMPI_COMM_WORLD_RANK'
    done = mpirun(ranks, "sh", "-c", counting, "sh", sunlift.path, *run, *WIDE, "--threads", 2, "--json")
    counts = [int(re.search(r"wchar: (\d+)", (tmp_path / f"io.{rank}").read_text())[1]) for rank in range(ranks)]
    size = run[-1].stat().st_size
    assert 0.95 * size < sum(counts) < 1.3 * size
    assert max(counts) < 2 / ranks * sum(counts)
    assert json.loads(done.stdout)["run"]["bytes_written_by_rank"] == pytest.approx(counts, rel=0.1)
    assert_same(run[-1], wide)


def test_a_rank_that_cannot_see_the_folder_sends_its_tiles_to_the_first(sunlift, mpirun, run, clean, assert_same):
    folder = run[-1].parent
    for rank in "0", "1", "2":
        (folder / rank).mkdir()
    (folder / "2/store.nc.partial").write_text("another run's")
    in_own_folder = f'cd {folder}/$OMPI_COMM_WORLD_RANK && exec "$@"'
    done = mpirun(3, "sh", "-c", in_own_folder, "sh", sunlift.path, *run[:-1], "store.nc", "--json")
    assert json.loads(done.stdout)["run"]["bytes_written_by_rank"][1:] == [0, 0]
    assert_same(folder / "0/store.nc", clean)
    assert (folder / "2/store.nc.partial").read_text() == "another run's"


def test_ranks_report_bad_input_once(sunlift, mpirun, run):
    done = mpirun(2, sunlift.path, *run, "--set", "calendars.crops=wheet", status=2)
    assert done.stderr.count("Did you mean 'wheat'") == 1


def test_ranks_with_different_inputs_are_refused(sunlift, mpirun, run):
    with_own_seed = 'exec "$@" --set weather.seed=$OMPI_COMM_WORLD_RANK'
    assert "different inputs" in mpirun(2, "sh", "-c", with_own_seed, "sh", sunlift.path, *run, status=2).stderr
    assert not run[-1].exists()


def test_one_ranks_full_disk_ends_the_run_and_keeps_the_work(sunlift, mpirun, run, wide, clean, assert_same):
    shutil.copy(clean, run[-1])
    limited = f'[ $OMPI_COMM_WORLD_RANK = 1 ] && ulimit -f {wide.stat().st_size // 1024}; exec "$@"'
    assert "File too large" in mpirun(3, "sh", "-c", limited, "sh", sunlift.path, *run, *WIDE, status=1).stderr
    assert run[-1].read_bytes() == clean.read_bytes()
    assert sunlift.json(*run, *WIDE, "--resume")["run"]["resumed_tiles"] > 0
    assert_same(run[-1], wide)


def test_a_rank_that_is_killed_loses_nothing_and_any_count_of_ranks_resumes(sunlift, mpirun, run, wide, assert_same):
    dice = random.Random(4)
    journal = run[-1].with_suffix(".nc.partial")
    resumed = []
    for victim, later_ranks in (0, 2), (1, 1), (3, 5):
        shutil.copy(wide, run[-1])
        least_bytes = dice.uniform(0.2, 0.6) * wide.stat().st_size
        command = mpirun.command(4, sunlift.path, *run, *WIDE, "--threads", 1)
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as launcher:
            while launcher.poll() is None and not (journal.exists() and journal.stat().st_size > least_bytes):
                time.sleep(0.001)
            ranks = Path(f"/proc/{launcher.pid}/task/{launcher.pid}/children").read_text().split()
            os.kill(int(ranks[victim]), signal.SIGKILL)
        assert run[-1].read_bytes() == wide.read_bytes()
        done = mpirun(later_ranks, sunlift.path, *run, *WIDE, "--resume", "--json")
        resumed.append(json.loads(done.stdout)["run"]["resumed_tiles"])
        assert_same(run[-1], wide)
    assert min(resumed) > 0


@pytest.fixture
def under_slurm(sunlift, tmp_path):
    """Runs a shell's commands beside a real slurmctld and slurmd, which can reach nothing but loopback."""
    if os.geteuid() != 0:
        (pytest.fail if "CI" in os.environ else pytest.skip)("only root can start slurmd")
    alone = ["unshare", "--net", "--uts", "--pid", "--fork", "--kill-child", "--mount-proc"]
    environment = os.environ | {
        "PATH": f"{sunlift.path.parent}:{os.environ['PATH']}:/usr/sbin",
        "OMPI_MCA_oob_tcp_if_include": "lo",
        "OMPI_MCA_btl": "self,vader",
        "OMPI_ALLOW_RUN_AS_ROOT": "1",
        "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    }
    command = [*alone, Path(__file__).with_name("with_slurm.sh"), "bash", "-c"]
    return lambda script: subprocess.run(
        [*command, script], cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=300
    )


def test_slurm_runs_the_script_and_srun_without_pmi_is_refused(under_slurm, run, clean, assert_same, request):
    script = request.config.rootpath / "configs/slurm.sh"
    done = under_slurm(
        f"""
        sbatch --wait --output=job.log --nodes=1 --ntasks-per-node=2 --cpus-per-task=2 {script} run.toml store.nc
        echo "job $?"
        srun -n 3 sunlift simulate run.toml -o raced.nc 2> raced.log
        echo "srun $?"
        srun -n 2 sh -c 'sunlift simulate run.toml -o own$SLURM_PROCID.nc --alone' > /dev/null
        """
    )
    folder = run[-1].parent
    assert "job 0" in done.stdout and done.returncode == 0, done.stderr
    assert (folder / "job.log").read_text().count("Simulated") == 1
    assert "srun 2" in done.stdout and not list(folder.glob("raced.nc*"))
    assert all(words in (folder / "raced.log").read_text() for words in ("3 copies", "mpirun", "--mpi=pmix"))
    for name in "store.nc", "own0.nc", "own1.nc":
        assert_same(folder / name, clean)
