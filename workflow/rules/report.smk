from cutnodes.experiments.report.contents import expected_outputs


# Gather the batches into one row for each run.
rule collect_measurements:
    input:
        outcomes=[folder.step(batch, "timed") for batch in plan.batches],
    output:
        measurements=folder.measurements,
        record=folder.record,
        done=touch(folder.step(plan.collected_key, "collected")),
    log:
        folder.logs / "collect.log",
    conda:
        session.conda_file
    resources:
        mem_mb=2000,
        runtime=10,
    params:
        step=session.step("collect"),
    message:
        "Collecting the measurements"
    shell:
        "{params.step} 2> {log:q}"


# Make the tables, figures and report from the measurements alone.
rule render_report:
    input:
        collected=rules.collect_measurements.output,
    output:
        files=[folder.root / name for name in expected_outputs(plan.config)],
        done=touch(folder.step(plan.rendered_key, "rendered")),
    log:
        folder.logs / "render.log",
    conda:
        session.conda_file
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        step=session.step("render"),
    message:
        "Rendering the tables, figures and report"
    shell:
        "{params.step} 2> {log:q}"


# Fail the run if any answer was wrong, once the report that shows it is written.
rule check_answers:
    input:
        outcomes=rules.collect_measurements.input.outcomes,
        rendered=rules.render_report.output.done,
    output:
        done=touch(folder.step(plan.rendered_key, "checked")),
    log:
        folder.logs / "check.log",
    localrule: True
    conda:
        session.conda_file
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        step=session.step("check"),
    message:
        "Looking for wrong answers"
    shell:
        "{params.step} 2> {log:q}"
