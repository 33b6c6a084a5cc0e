import json
import subprocess
import sys
from pathlib import Path

from cutnodes.backend import FUNCTIONS


def test_networkxs_own_tests_pass_and_reach_every_function(tmp_path):
    script = Path(__file__).with_name("run_networkx_suite.py")
    result = subprocess.run([sys.executable, script], cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    assert sorted(json.loads(result.stdout.splitlines()[-1])) == list(FUNCTIONS)
