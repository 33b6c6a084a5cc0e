# Each table and figure reads only the experiments that it shows.
for folder, kind, first, *others in (("tables", "table", "csv", "md", "tex"), ("figures", "figure", "png", "pdf")):

    rule:
        name:
            f"render_{kind}"
        input:
            measurements=partial(study.measurements_for, folder),
            stamp=study.stamp,
        output:
            report(root / folder / f"{{name}}.{first}", "caption.rst", folder.title(), labels={kind: "{name}"}),
            [root / folder / f"{{name}}.{suffix}" for suffix in others],
        log:
            root / "logs" / folder / "{name}.log",
        localrule: True
        params:
            job=job,
            folder=folder,
            caption=partial(study.caption, folder),
            config=study.config_text,
            code=study.rendering_code,
        message:
            "Rendering {params.folder}/{wildcards.name}"
        shell:
            "{params.job} render_exhibit {log:q} {params.folder} {wildcards.name:q} {input.measurements:q}"
            " 2> {log:q} <<< {params.config:q}"


if study.contents.has_findings:

    # Apply the rules of the paper's eight findings.
    rule judge_findings:
        input:
            rules.collect_measurements.output,
        output:
            report(root / "findings.md", caption="caption.rst", category="Findings"),
        log:
            root / "logs/findings.log",
        params:
            job=job,
            caption="The paper's eight findings, each with its rule, our numbers and the verdict.",
            code=study.rendering_code,
        message:
            "Judging the findings"
        shell:
            "{params.job} judge_findings {log:q} 2> {log:q}"


# Everything on one page. The tables, figures and instances that the config has dropped are cleared away.
rule render_report:
    input:
        measurements=rules.collect_measurements.output,
        shown=[root / file for file in study.contents.files[:-1]],
    output:
        root / "report.html",
    log:
        root / "logs/report.log",
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        job=job,
        code=study.rendering_code,
    message:
        "Rendering the report"
    shell:
        "{params.job} render_report {log:q} 2> {log:q}"


# Fail the run if any answer was wrong, once the report that shows it is written.
rule check_answers:
    input:
        rules.render_report.output,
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
