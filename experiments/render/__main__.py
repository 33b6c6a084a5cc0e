"""`python -m cutnodes.experiments.render FOLDER`"""

import argparse
from pathlib import Path

from cutnodes.experiments.render.folder import render
from cutnodes.networks.errors import InputError


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m cutnodes.experiments.render",
        description="Make a study's tables, figures and report from its stored measurements.",
    )
    parser.add_argument("folder", type=Path, help="the folder with measurements.csv and record.json")
    try:
        render(parser.parse_args().folder)
    except InputError as error:
        parser.exit(2, f"error: {error}\n")


if __name__ == "__main__":
    main()
