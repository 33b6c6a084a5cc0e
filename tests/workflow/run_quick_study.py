"""Start a real one-node Slurm on loopback, run the quick study on it, and stop what was started.

It needs Debian's slurm-wlm and munge. Their configuration, key, socket and state are in one temporary
folder, so a Slurm that the machine already runs is left alone. It runs in a network namespace with nothing
but loopback, because srun listens on every address that it finds; that takes root. Further arguments go to
Snakemake.
"""

import csv
import os
import secrets
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

ISOLATED = "CUTNODES_ISOLATED_PID"
TOOLS = ("munged", "slurmctld", "slurmd", "sbatch", "unshare", "ip")

CONFIGURATION = """
ClusterName=cutnodes
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
SlurmdUser=root
AuthType=auth/munge
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
JobCompType=jobcomp/filetxt
JobCompLoc={folder}/completed.txt
MinJobAge=43200
NodeName=localhost NodeAddr=127.0.0.1 CPUs={cores} RealMemory=64000
PartitionName=test Nodes=localhost Default=YES State=UP
"""


def main():
    os.environ["PATH"] += os.pathsep + "/usr/sbin"
    if missing := [tool for tool in TOOLS if not shutil.which(tool)]:
        sys.exit(f"Not found: {', '.join(missing)}. Install the packages slurm-wlm, munge and iproute2.")
    if os.geteuid() != 0:
        sys.exit("This test makes namespaces, so it must run as root, such as in a container.")
    isolate()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))
    with tempfile.TemporaryDirectory(prefix="cutnodes-slurm-") as name, cluster(Path(name)):
        run_study(Path(name))
        check_study(Path(name))
    print("The quick study ran on Slurm, and Slurm is stopped.")


@contextmanager
def cluster(folder):
    folder.chmod(0o711)  # munged wants its socket to be reachable
    for name in ("etc", "state", "spool"):
        (folder / name).mkdir()
    key = folder / "munge.key"
    key.touch(0o600)
    key.write_bytes(secrets.token_bytes(128))
    settings = CONFIGURATION.format(folder=folder, cores=os.cpu_count())
    (folder / "etc" / "slurm.conf").write_text(settings)
    for name in [name for name in os.environ if name.startswith(("SLURM_", "SBATCH_"))]:
        del os.environ[name]
    # The executor clears SLURM_CONF inside a job. This mount is seen by no process outside our namespace.
    subprocess.run(["mount", "--bind", folder / "etc", "/etc/slurm"], check=True)

    files = [f"--{kind}-file={folder}/munge.{kind}" for kind in ("key", "pid", "seed")]
    with ExitStack() as stack:
        stack.enter_context(daemon(folder, "munged", "--foreground", f"--socket={folder}/munge.socket", *files))
        wait_for("munged", (folder / "munge.socket").exists)
        stack.enter_context(daemon(folder, "slurmctld", "-D"))
        stack.enter_context(daemon(folder, "slurmd", "-D", "-N", "localhost"))
        wait_for("the node", lambda: output("sinfo", "--noheader", "--format=%T") == "idle")
        stack.callback(cancel_jobs)
        yield


@contextmanager
def daemon(folder, *command):
    log = folder / f"{command[0]}.log"
    with log.open("w") as stream:
        process = subprocess.Popen(command, stdout=stream, stderr=stream, cwd=folder, start_new_session=True)
    try:
        yield
    except BaseException:
        print(f"--- {log.name}", *log.read_text().splitlines()[-15:], sep="\n", file=sys.stderr)
        raise
    finally:
        process.terminate()
        try:
            process.wait(timeout=15)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()


def run_study(folder):
    work = folder / "work"
    work.mkdir()
    launch = "import sys, cutnodes.cli; sys.exit(cutnodes.cli.main())"
    arguments = ["reproduce", *sys.argv[1:], "--configfile", "quick", "--profile", "profiles/slurm"]
    # This cluster keeps no accounts, and its jobs take seconds.
    arguments += ["--slurm-status-command", "squeue"]
    arguments += ["--slurm-init-seconds-before-status-checks", "2", "--slurm-status-attempts", "1"]
    subprocess.run([sys.executable, "-c", launch, *arguments], cwd=work, check=True, timeout=900)


def check_study(folder):
    results = folder / "work" / "results" / "quick"
    with (results / "measurements.csv").open(encoding="utf-8") as stream:
        rows = list(csv.DictReader(stream))
    assert len(rows) == 48 and {row["status"] for row in rows} == {"ok"}
    assert (results / "report.html").is_file()

    jobs = output("scontrol", "--oneliner", "show", "jobs").splitlines()
    assert all("JobState=COMPLETED" in job for job in jobs), jobs
    # Compiling twice, generating, timing each of two experiments, and one job for both collecting and the report.
    assert len(jobs) == 6, jobs
    exclusive = [job for job in jobs if "OverSubscribe=NO" in job]
    assert len(exclusive) == 2 and all("time_batch" in job for job in exclusive), jobs


def isolate():
    """Start this script again with a network and mounts of its own, and there bring up loopback."""
    if os.environ.get(ISOLATED) != str(os.getpid()):
        os.environ[ISOLATED] = str(os.getpid())
        os.execvp("unshare", ["unshare", "--net", "--mount", "--propagation=private", sys.executable, *sys.argv])
    subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
    # Slurm's name look-ups fail while 127.0.0.1 is the only address.
    subprocess.run(["ip", "address", "add", "127.0.0.2/8", "dev", "lo"], check=True)


def cancel_jobs():
    output("scancel", "--partition=test")
    wait_for("the queue to empty", lambda: not output("squeue", "--noheader"))


def wait_for(what, condition):
    deadline = time.monotonic() + 60
    while not condition():
        if time.monotonic() > deadline:
            sys.exit(f"Gave up waiting for {what}.")
        time.sleep(0.3)


def output(*command):
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout.strip()


if __name__ == "__main__":
    main()
