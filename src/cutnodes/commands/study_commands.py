"""The commands around the paper's experiment. They load no solver."""

from argparse import Namespace
from pathlib import Path

from cutnodes.commands.output import output_stream, write
from cutnodes.generators import families
from cutnodes.networks.reading.formats.dimacs import write_cut


def generate(options: Namespace) -> None:
    parameters = {name: getattr(options, name) for name in ("n", "k", "m", "density", "P", "seed")}
    network = families.generate(options.family, **parameters)
    with output_stream(options) as stream:
        write_cut(network, stream)


def compare(options: Namespace) -> None:
    # Imported late, so that `generate` does not wait for pandas.
    from cutnodes.experiments.report.compare import compare as compare_studies

    write(options, [compare_studies(Path(options.a), Path(options.b)).rstrip("\n"), "\n"])
