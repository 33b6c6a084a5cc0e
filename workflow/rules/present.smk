# A table or figure that is asked for by name reads only the experiments that it shows.
for folder, kind in (("tables", "table"), ("figures", "figure")):

    rule:
        name:
            f"render_{kind}"
        input:
            measurements=partial(study.measurements_for, folder),
            stamp=study.stamp,
        output:
            [root / folder / f"{{name}}.{suffix}" for suffix in FORMATS[folder]],
        log:
            root / "logs" / folder / "{name}.log",
        localrule: True
        params:
            job=job,
            folder=folder,
            config=study.config_text,
            code=study.rendering_code,
        message:
            "Rendering {params.folder}/{wildcards.name}"
        shell:
            "{params.job} render_exhibit {log:q} {params.folder} {wildcards.name:q} {input.measurements:q}"
            " 2> {log:q} <<< {params.config:q}"


# All other tables and figures, the findings and the page, in one process. What the config has dropped is cleared away.
rule render_report:
    input:
        measurements=rules.collect_measurements.output,
        asked_for=study.asked_for,
    output:
        study.rendered(),
        page=root / "report.html",
    log:
        root / "logs/report.log",
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        job=job,
        code=study.rendering_code,
    message:
        "Rendering the tables, figures and report"
    shell:
        "{params.job} render_report {log:q} 2> {log:q}"


# Fail the run if any answer was wrong, once the report that shows it is written.
rule check_answers:
    input:
        rules.render_report.output.page,
    output:
        touch(work / "checked"),
    log:
        root / "logs/check.log",
    localrule: True
    params:
        job=job,
    message:
        "Looking for wrong answers"
    shell:
        "{params.job} check_answers {log:q} 2> {log:q}"
