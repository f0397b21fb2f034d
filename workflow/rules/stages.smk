# From two genome files to a pair's alignments and differences, a job per stage.


rule prepare:
    """Read a genome once. The result is kept: making it again would rerun its pairs."""
    input:
        source=genome_file,
    output:
        prepared("genome"),
    log:
        in_results(["logs/genomes/{genome}.log"]),
    threads: threads_of("prepare")
    resources:
        mem_mb=memory_of("prepare"),
        runtime=time_of("prepare"),
    params:
        script=script("prepare"),
        settings=lambda wildcards: settings(**member_of(PLAN.genomes[wildcards.genome])),
    shell:
        RUN


for step in STEPS:

    rule:
        name:
            step.name
        input:
            **{name: stored(name) for name in step.reads},
        output:
            [temp(stored(step.stage.gives))] if step.stage else [],
            reported(map(in_pair, step.files), "Pairs"),
        log:
            pair_log(f"stages/{step.name}"),
        wildcard_constraints:
            ref=STAGED,
        threads: threads_of(step.name)
        resources:
            mem_mb=memory_of(step.name),
            runtime=time_of(step.name),
        params:
            script=script("step"),
            settings=settings(*step.sections, step=step.name),
        shell:
            RUN

    getattr(rules, step.name).rule.docstring = (step.stage or step.writer).function.__doc__
