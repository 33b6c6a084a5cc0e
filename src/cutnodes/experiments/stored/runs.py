"""A study's runs, for analyses of one's own."""

import os

import pandas as pd

from cutnodes.experiments.stored import measurements
from cutnodes.experiments.stored.columns import widened


def load_study(folder: str | os.PathLike[str]) -> pd.DataFrame:
    """The runs of a stored study, of any format version.

    Parameters
    ----------
    folder : str or path
        The study's folder, such as ``results/paper``, or its ``measurements.csv``.

    Returns
    -------
    pandas.DataFrame
        One row for each run, with the columns of ``measurements.csv``. Among them is one for each parameter and
        metric, and ``seconds`` is added. Columns of your own come as text. A solver that failed has one row, with its
        ``status`` and ``reason``.

    Raises
    ------
    InputError
        If the file is absent, damaged or of a later format. The message names the line.

    Examples
    --------
    >>> import pathlib, tempfile, cutnodes
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     rows = "experiment,instance,solver,run,microseconds,status\\nmine,a.cut,gus,1,250,ok"
    ...     _ = pathlib.Path(folder, "measurements.csv").write_text(rows)
    ...     runs = cutnodes.load_study(folder)
    >>> runs.groupby("solver")["seconds"].median().to_dict()
    {'gus': 0.00025}
    """
    table = measurements.load(folder)
    return widened(table, seconds=table["microseconds"] / 1e6)
