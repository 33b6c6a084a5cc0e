from cutnodes.workflow.session import Session

session = Session(workflow)
plan, folder = session.plan, session.folder


wildcard_constraints:
    batch="[0-9a-f]{16}",


if plan:

    include: "rules/measure.smk"
    include: "rules/report.smk"

    # The whole study. It names every stage, or a missing inner file would not be made again.
    rule all:
        default_target: True
        input:
            outcomes=rules.collect_measurements.input.outcomes,
            collected=rules.collect_measurements.output,
            rendered=rules.render_report.output,
            checked=rules.check_answers.output,
        message:
            "Finishing the study"

else:

    rule all:
        default_target: True
        input:
            session.refuse,


include: "rules/tables.smk"


onstart:
    session.begin()


onsuccess:
    session.say_where()


onerror:
    session.say_where_if_rendered()
