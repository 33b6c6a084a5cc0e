# The files under folder.steps are named after all that they depend on, so any change asks for new ones.


# Fill the compile cache once, ahead of all timing jobs.
rule compile_solvers:
    output:
        done=touch(folder.step(plan.compiled_key, "compiled")),
    log:
        folder.logs / "compile.log",
    conda:
        session.conda_file
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        step=session.step("compile"),
    message:
        "Loading the solvers"
    shell:
        "{params.step} 2> {log:q}"


# Write a batch's instances as DIMACS files, and make sure that users' files can be read.
rule generate_batch:
    output:
        done=touch(folder.step("{batch}", "generated")),
    log:
        folder.logs / "generate-{batch}.log",
    priority: 1
    conda:
        session.conda_file
    resources:
        mem_mb=lambda wildcards: plan.batches[wildcards.batch].reading_megabytes,
        runtime=20,
    params:
        step=session.step("generate"),
        batch=session.describe_batch,
    message:
        "Preparing {params.batch}"
    shell:
        "{params.step} {wildcards.batch} 2> {log:q}"


# Time and check a batch's solvers. Claiming every core keeps other jobs off the machine.
rule time_batch:
    input:
        instances=rules.generate_batch.output.done,
        # Not ancient(): Snakemake would then compile, and take the missing times for done.
        solvers=rules.compile_solvers.output.done,
    output:
        outcomes=folder.step("{batch}", "timed"),
    log:
        folder.logs / "time-{batch}.log",
    conda:
        session.conda_file
    threads: workflow.cores
    resources:
        mem_mb=lambda wildcards: plan.batches[wildcards.batch].timing_megabytes,
        runtime=lambda wildcards: plan.batches[wildcards.batch].minutes,
        cpus_per_task=lambda wildcards: plan.batches[wildcards.batch].threads,
    params:
        step=session.step("time"),
        batch=session.describe_batch,
    message:
        "Timing {params.batch}"
    shell:
        "{params.step} {wildcards.batch} 2> {log:q}"
