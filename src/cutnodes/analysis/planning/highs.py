"""Running HiGHS so that Ctrl-C and the time limit end it.

SciPy offers no way to interrupt it. It runs in a thread while the caller waits, but a thread would run on once the
caller has left. So a programme that is not solved within seconds starts again in a process, which can be killed.
"""

import os
import pickle
import subprocess
import sys
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial
from typing import Any

from cutnodes.analysis.planning.time_limit import OutOfTime, Watch
from cutnodes.solvers.solve import SECONDS_BETWEEN_REPORTS

SECONDS_IN_THREAD = 3.0
#: HiGHS may take so long past the time limit to hand over its best plan and its bound.
SECONDS_OF_GRACE = 2.0

#: No gap is allowed. The caller has a heuristic of its own, so HiGHS mostly has to prove that there is no cheaper plan.
#: That is several times quicker without its heuristics and strong branching. An older HiGHS passes over some of these.
OPTIONS = {
    "mip_rel_gap": 0,
    "mip_pscost_minreliable": 0,
    **{f"mip_heuristic_run_{name}": False for name in ("feasibility_jump", "rins", "rens", "root_reduced_cost")},
}

#: The statuses of `scipy.optimize.milp`.
OPTIMAL, STOPPED, INFEASIBLE = range(3)

#: It ends when its input is closed, as it is when the caller dies.
_PROGRAM = """
import os, pickle, sys, threading
programme, answer = pickle.load(sys.stdin.buffer), os.fdopen(os.dup(1), "wb")
os.dup2(2, 1)
threading.Thread(target=lambda: (os.read(0, 1), os._exit(1)), daemon=True).start()
from scipy.optimize import milp
with answer:
    pickle.dump(milp(**programme), answer)
"""


class Highs:
    def __init__(self, watch: Watch) -> None:
        self.watch, self.is_slow = watch, False

    def solve(self, **programme: Any) -> Any:
        """What `milp` returns for these arguments."""
        from scipy.optimize import milp

        def within(seconds: float) -> dict[str, Any]:
            return programme | {"options": OPTIONS | {"time_limit": seconds}}

        self.watch.check()
        if not self.is_slow or self.watch.seconds_left < SECONDS_IN_THREAD:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Unrecognized options")  # SciPy hands them on to HiGHS.
                result = self._wait_for(partial(milp, **within(min(SECONDS_IN_THREAD, self.watch.seconds_left))))
            if result.status != STOPPED or self.watch.seconds_left < SECONDS_IN_THREAD:
                return result
        start = time.monotonic()
        result = self._in_new_process(within(self.watch.seconds_left))
        self.is_slow = time.monotonic() - start > SECONDS_IN_THREAD
        return result

    def _wait_for(self, call: Callable[[], Any]) -> Any:
        pool, end = ThreadPoolExecutor(1), time.monotonic() + self.watch.seconds_left + SECONDS_OF_GRACE
        answer = pool.submit(call)
        pool.shutdown(wait=False)
        while not wait([answer], SECONDS_BETWEEN_REPORTS).done:
            self.watch.report()
            if time.monotonic() > end:
                raise OutOfTime
        return answer.result()

    def _in_new_process(self, programme: dict[str, Any]) -> Any:
        """Not by `multiprocessing`, which would run the caller's script again."""
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, filter(None, sys.path)))}
        command, pipe = [sys.executable, "-P", "-c", _PROGRAM], subprocess.PIPE
        with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment) as process:
            assert process.stdin and process.stdout
            try:
                pickle.dump(programme, process.stdin)
                process.stdin.flush()
                answer = self._wait_for(process.stdout.read)
            finally:
                process.kill()
        if not answer:
            raise ChildProcessError("the process of HiGHS ended without an answer, as when memory runs out")
        return pickle.loads(answer)
