"""One plain line for a full disk, where Snakemake and Python's logging would print tracebacks."""

import errno
import logging
import os
import shutil
import sys

ERRORS = (errno.ENOSPC, errno.EDQUOT)
#: With less than this, not even Snakemake's own records fit.
_LEAST_FREE_BYTES = 100_000


def describe(place: object, number: int = errno.ENOSPC) -> str:
    return f"Error: {place}: {os.strerror(number)}. Free some space, and the same command goes on."


def report_plainly() -> None:
    """The default profile calls this, before Snakemake writes anything."""
    disk = shutil.disk_usage(os.curdir)  # some file systems give no size
    if disk.free < _LEAST_FREE_BYTES <= disk.total and os.access(os.curdir, os.W_OK):
        print(describe(os.getcwd()), file=sys.stderr)
        sys.exit(1)
    logging.raiseExceptions = False  # or each line that the log file cannot take gives a traceback
    logging.getLogger("snakemake.logging").addFilter(_shorten)


def _shorten(record: logging.LogRecord) -> bool:
    for number in ERRORS:
        if f"[Errno {number}]" in str(record.msg):
            record.msg, record.args, record.exc_info = describe(os.getcwd(), number), (), None
    return True
