# The method, in order: generate, time, collect; then tables, figures, findings and the report.
from functools import partial

from cutnodes.experiments.report.contents import FORMATS
from cutnodes.workflow.hooks import Hooks
from cutnodes.workflow.wiring import Wiring, job

study = Wiring(config, workflow.configfiles, f"{workflow.current_basedir}/../config/config.yaml")
root, work, hooks = study.root, study.work, Hooks(study, workflow)


# The whole study. It names the inner files too, or a missing one would not be made again.
rule all:
    default_target: True
    input:
        study.everything,
    message:
        "Finishing the study"


if study.plans:

    include: "rules/measure.smk"
    include: "rules/present.smk"

else:

    # With no rule for it, an old file would pass for an up-to-date one.
    rule refuse:
        input:
            study.everything,
        output:
            root / "{file}",


# Render again from the stored measurements. With no input, this rule can never start a timing job.
rule tables:
    log:
        root / "logs/tables.log",
    localrule: True
    params:
        job=job,
        stamp=study.stamp,
        stored=study.stored_measurements,
        config=study.config_text,
    message:
        "Rendering the stored measurements"
    shell:
        "{params.job} tables {log:q} {params.stamp:q} {params.stored:q} 2> {log:q} <<< {params.config:q}"


onstart:
    hooks.start()


onsuccess:
    hooks.end(has_failed=False)


onerror:
    hooks.end(has_failed=True)
