"""The commands around the paper's experiment. They load no solver."""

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

    if options.out is None and len(options.studies) > 1:
        raise InputError("name the folder for the merged study, with -o OUT")
    folder = Path(options.out or measurements_file(options.studies[0]).parent)
    figures = {key: value for key in ("width", "style") if (value := getattr(options, key)) is not None}
    table, record, copy = merge_for_report(list(map(Path, options.studies)), folder, options.metric or [], figures)
    if copy:
        remark(describe_set_aside(folder, copy))
    render.write_files(folder, render.all_files(render.study_of(table, record)))
    print(folder / "report.html")


def compare(options: Namespace) -> None:
    # Imported late, so that `generate` does not wait for pandas.
    from cutnodes.experiments.report.compare import compare as compare_studies

    write(options, [compare_studies(Path(options.a), Path(options.b)).rstrip("\n"), "\n"])
