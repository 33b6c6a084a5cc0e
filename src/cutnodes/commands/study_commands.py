"""The commands around the paper's experiment. They load no solver."""

import math
from argparse import Namespace
from pathlib import Path

from cutnodes.commands.output import output_stream, write
from cutnodes.commands.terminal import remark
from cutnodes.generators import families
from cutnodes.networks.errors import InputError
from cutnodes.networks.reading.formats.dimacs import write_cut


def generate(options: Namespace) -> None:
    parameters = {name: getattr(options, name) for name in ("n", "k", "m", "density", "P", "seed")}
    network = families.generate(options.family, **parameters)
    with output_stream(options) as stream:
        write_cut(network, stream)


def report(options: Namespace) -> None:
    from cutnodes.experiments import render
    from cutnodes.experiments.report.merged_report import merge_for_report
    from cutnodes.experiments.stored.measurements import measurements_file
    from cutnodes.experiments.stored.set_aside import describe_set_aside
    from cutnodes.paper.supplement import paper_supplement

    if options.out is None and len(options.studies) > 1:
        raise InputError("name the folder for the merged study, with -o OUT")
    folder = Path(options.out or measurements_file(options.studies[0]).parent)
    figures = {key: value for key in ("width", "style") if (value := getattr(options, key)) is not None}
    table, record, copy = merge_for_report(list(map(Path, options.studies)), folder, options.metric or [], figures)
    if copy:
        remark(describe_set_aside(folder, copy))
    render.write_files(folder, render.all_files(table, record, paper_supplement))
    print(folder / "report.html")


def compare(options: Namespace) -> int:
    # Imported late, so that `generate` does not wait for pandas.
    from cutnodes.experiments.report.compare import compare as compare_studies
    from cutnodes.experiments.report.compare import last_copy
    from cutnodes.paper.compared_verdicts import compared_verdicts

    if options.fail_above is not None and not 1 <= options.fail_above < math.inf:
        raise InputError("--fail-above takes a factor from 1, such as 1.1 for 10% slower")
    given = Path(options.a)
    a, b = (last_copy(given), given) if options.b is None else (given, Path(options.b))
    text, has_failed = compare_studies(a, b, compared_verdicts, options.fail_above)
    write(options, [text.rstrip("\n"), "\n"])
    return int(has_failed)
