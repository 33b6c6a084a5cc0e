# Each table and figure reads only the experiments that it shows.
rule render_table:
    input:
        measurements=lambda wildcards: study.measurements(study.contents.tables[wildcards.name].needs),
        stamp=study.rendered_by_hand,
    output:
        report(
            root / "tables/{name}.csv",
            caption="caption.rst",
            category="Tables",
            labels={"table": "{name}"},
        ),
        root / "tables/{name}.md",
        root / "tables/{name}.tex",
    log:
        root / "logs/tables/{name}.log",
    wildcard_constraints:
        name=study.any_of(study.contents.tables),
    localrule: True
    params:
        caption=lambda wildcards: study.contents.tables[wildcards.name].caption,
        config=study.config_text,
        code=study.rendering_code,
    message:
        "Rendering tables/{wildcards.name}"
    shell:
        "{JOB} render_exhibit {log:q} tables {wildcards.name:q} {input.measurements:q} 2> {log:q} <<< {params.config:q}"


rule render_figure:
    input:
        measurements=lambda wildcards: study.measurements(study.contents.figures[wildcards.name].needs),
        stamp=study.rendered_by_hand,
    output:
        report(
            root / "figures/{name}.png",
            caption="caption.rst",
            category="Figures",
            labels={"figure": "{name}"},
        ),
        root / "figures/{name}.pdf",
    log:
        root / "logs/figures/{name}.log",
    wildcard_constraints:
        name=study.any_of(study.contents.figures),
    localrule: True
    params:
        caption=lambda wildcards: study.contents.figures[wildcards.name].caption,
        config=study.config_text,
        code=study.rendering_code,
    message:
        "Rendering figures/{wildcards.name}"
    shell:
        "{JOB} render_exhibit {log:q} figures {wildcards.name:q} {input.measurements:q} 2> {log:q} <<< {params.config:q}"


if study.contents.has_findings:

    # Apply the rules of the paper's eight findings.
    rule judge_findings:
        input:
            rules.collect_measurements.output,
        output:
            report(root / "findings.md", caption="caption.rst", category="Findings"),
        log:
            root / "logs/findings.log",
        group:
            "report"
        params:
            caption="The paper's eight findings, each with its rule, our numbers and the verdict.",
            code=study.rendering_code,
        message:
            "Judging the findings"
        shell:
            "{JOB} judge_findings {log:q} 2> {log:q}"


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
        code=study.rendering_code,
    message:
        "Rendering the report"
    shell:
        "{JOB} render_report {log:q} 2> {log:q}"


# Fail the run if any answer was wrong, once the report that shows it is written.
rule check_answers:
    input:
        rules.render_report.output,
    output:
        touch(work / "checked"),
    log:
        root / "logs/check.log",
    localrule: True
    message:
        "Looking for wrong answers"
    shell:
        "{JOB} check_answers {log:q} 2> {log:q}"
