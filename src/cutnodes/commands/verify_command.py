"""The command that checks anyone's cut tree."""

import json
from argparse import Namespace

import cutnodes
from cutnodes.answers.text_formats import json_array, json_object
from cutnodes.commands.output import write
from cutnodes.commands.subject import Subject
from cutnodes.commands.terminal import progress_bar


def verify(options: Namespace) -> int:
    subject = Subject(options)
    with progress_bar("verifying") as progress:
        verdict = cutnodes.verify(
            subject.whole_network(),
            options.tree,
            thorough=options.thorough,
            threads=subject.threads,
            progress=progress,
        )
    fields = {
        "ok": json.dumps(verdict.ok),
        "message": json.dumps(verdict.message, ensure_ascii=False),
        "edge": json_array(map(subject.style.label, verdict.edge)) if verdict.edge else "null",
        "flows": str(verdict.flows),
    }
    write(options, json_object(fields) if options.json else [verdict.message, "\n"])
    return 0 if verdict else 1
