# A timing job keeps each instance's times here, so that a changed or killed study times only what is missing.
rule open_store:
    output:
        directory(work / "times"),
    log:
        root / "logs/open_store.log",
    localrule: True
    message:
        "Making the folder for the times"
    shell:
        "mkdir -p {output:q} 2> {log:q}"


# Fill the compile cache once, ahead of all timing jobs. `sweep` takes as long as all the others.
rule compile_solvers:
    output:
        touch(work / "compiled.{half}"),
    log:
        root / "logs/compile.{half}.log",
    priority: 2
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        job=job,
        solvers=study.solvers_of,
        code=study.solver_code,
    message:
        "Loading the solvers: {wildcards.half}"
    shell:
        "{params.job} compile_solvers {log:q} {params.solvers:q} 2> {log:q}"


# One rule an experiment, since each has its own instances. The plan says what is timed on them.
for experiment, plan in study.plans.items():

    rule:
        name:
            plan.rule
        input:
            plan.files,
        output:
            plan=work / "experiments" / experiment / "plan.json",
            instances=plan.instances,
        log:
            root / "logs/generate" / f"{experiment}.log",
        priority: 1
        group:
            "prepare"
        resources:
            mem_mb=max(batch.reading_megabytes for batch in plan.batches),
            runtime=60,
        params:
            job=job,
            name=experiment,
            plan=plan.text,
        message:
            "Preparing the instances of {params.name}"
        shell:
            "{params.job} generate {log:q} {output.plan:q} 2> {log:q} <<< {params.plan:q}"


# Time and check a batch of an experiment's instances. Claiming every core keeps other jobs off the machine.
rule time_batch:
    input:
        plan=work / "experiments/{experiment}/plan.json",
        instances=study.instances_of_batch,
        store=rules.open_store.output,
        compiled=expand(rules.compile_solvers.output, half=["sweep", "others"]),
    output:
        work / "experiments/{experiment}/batch{batch,[0-9]+}.json",
    log:
        root / "logs/time/{experiment}.{batch}.log",
    priority: 1
    threads: workflow.cores
    resources:
        mem_mb=lambda wildcards: study.batch(wildcards).timing_megabytes,
        runtime=lambda wildcards: study.batch(wildcards).minutes,
        cpus_per_task=lambda wildcards: study.batch(wildcards).threads,
    params:
        job=job,
    message:
        "Timing {wildcards.experiment}, batch {wildcards.batch}"
    shell:
        "{params.job} time_batch {log:q} {input.plan:q} {wildcards.batch} {output:q} 2> {log:q}"


# One row for each run of one experiment.
rule collect_experiment:
    input:
        lambda wildcards: study.batch_files([wildcards.experiment]),
    output:
        work / "experiments/{experiment}/measurements.csv",
    log:
        root / "logs/collect/{experiment}.log",
    localrule: True
    params:
        job=job,
    message:
        "Collecting {wildcards.experiment}"
    shell:
        "{params.job} collect_experiment {log:q} {output:q} {input:q} 2> {log:q}"


# The rows of all experiments, and the record of their config and machines: all that is needed to pass a study on.
rule collect_measurements:
    input:
        batches=study.batch_files(study.plans),
        stamp=study.stamp,
    output:
        # Snakemake leaves these in place, so that the job can set aside what it replaces.
        update(root / "measurements.csv"),
        update(root / "record.json"),
    log:
        root / "logs/collect.log",
    resources:
        mem_mb=2000,
        runtime=10,
    params:
        job=job,
        config=study.config_text,
    message:
        "Collecting the measurements"
    shell:
        "{params.job} collect_measurements {log:q} {input.batches:q} 2> {log:q} <<< {params.config:q}"
