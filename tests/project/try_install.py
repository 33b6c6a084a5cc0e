"""Install the project as a user would, and use it: `make test-install FROM=wheel`.

The install is made in a clean environment outside the checkout, and then made read-only. It must run the
quick study and solve a file, with an empty compile cache, in a folder whose modules have the names of ours.
This needs a package index and a few minutes, so pytest does not collect it.
"""

import argparse
import csv
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from project_files import CHECKOUT, FOLDERS, build_archives, copy_checkout

NETWORK = "source,target,capacity\na,b,3\nb,c,4\na,c,2\nc,d,1\n"
TREE_WEIGHTS = [1, 5, 6]

# Root ignores permissions unless it gives up these capabilities.
WAIVED = "-dac_override,-fowner"
OBEY_PERMISSIONS = ["setpriv", f"--bounding-set={WAIVED}", f"--inh-caps={WAIVED}"] if os.geteuid() == 0 else []


def install(origin, python, scratch):
    source = f"git+{CHECKOUT.as_uri()}" if origin == "git" else build_archives(copy_checkout(scratch))[origin]
    environment = scratch / "environment"
    subprocess.run([python, "-m", "venv", environment], check=True)
    pip = [environment / "bin" / "pip", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, "install", "--constraint", CHECKOUT / "requirements.lock", source], check=True)
    return environment


def make_read_only(environment):
    subprocess.run(["chmod", "-R", "a-w", environment], check=True)
    probe = subprocess.run([*OBEY_PERMISSIONS, "touch", environment / "probe"], capture_output=True, text=True)
    assert probe.returncode and probe.stderr.startswith("touch"), f"the install is not read-only. {probe.stderr}"


def working_folder(scratch):
    folder = scratch / "my work"
    folder.mkdir()
    for name in FOLDERS:
        (folder / f"{name}.py").write_text(f"raise SystemExit('{name}.py was imported')\n")
    (folder / "network.csv").write_text(NETWORK)
    return folder


def use(environment, scratch):
    folder = working_folder(scratch)
    # The environment is not activated: its programs must find each other.
    variables = {"PATH": os.defpath, "HOME": str(scratch / "home"), "LANG": "C.UTF-8"}
    (scratch / "home").mkdir()

    def cutnodes(*arguments):
        command = [*OBEY_PERMISSIONS, environment / "bin" / "cutnodes", *arguments]
        result = subprocess.run(command, cwd=folder, env=variables, capture_output=True, text=True)
        assert result.returncode == 0, f"cutnodes {' '.join(arguments)} failed:\n{result.stderr}"
        return result.stdout

    tree = csv.DictReader(cutnodes("tree", "network.csv").splitlines())
    assert sorted(int(edge["capacity"]) for edge in tree) == TREE_WEIGHTS

    cutnodes("reproduce", "--configfile", "quick")
    study = folder / "results" / "quick"
    rows = csv.DictReader((study / "measurements.csv").read_text().splitlines())
    assert {row["status"] for row in rows} == {"ok"}
    assert "<table" in (study / "report.html").read_text(encoding="utf-8")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("origin", choices=["wheel", "sdist", "git"], help="git installs the last commit")
    parser.add_argument("--python", default=sys.executable, help="the interpreter to install for")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        environment = install(options.origin, options.python, Path(scratch))
        try:
            make_read_only(environment)
            use(environment, Path(scratch))
        finally:
            subprocess.run(["chmod", "-R", "u+w", environment], check=True)
    print(f"The {options.origin} install solved a file and ran the quick study.")


if __name__ == "__main__":
    main()
