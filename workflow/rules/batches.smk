# Many small pairs to a job. A batch's only output is a receipt, since Snakemake would remove the
# good pairs' files along with a bad one's. The plan puts only what is outdated into batches.


def batch_part(wildcards):
    return Params(plan=PLAN.part_for([wildcards]).as_json())


def batch_inputs(wildcards):
    """A receipt may be left from another batch of this name, so a batch always runs."""
    workflow.dag.forcefiles.add(receipt(wildcards.batch))
    batch = PLAN.batches[wildcards.batch]
    return [
        *(str(PLAN.prepared(name)) for name in batch.after_genomes),
        *map(receipt, batch.after_batches),
    ]


def batch_memory(wildcards, attempt):
    return max(cost.mem_mb(size, attempt) for cost, size in PLAN.costs_of(wildcards.batch))


def batch_time(wildcards, attempt):
    return minutes(sum(cost.seconds(n) for cost, n in PLAN.costs_of(wildcards.batch)), attempt)


for batch_rule, members in ("prepare_batch", "genomes"), ("compare_batch", "pairs"):

    rule:
        name:
            batch_rule
        input:
            batch_inputs,
        output:
            touch(receipt("{batch}")),
        log:
            in_results(["logs/batches/{batch}.log"]),
        wildcard_constraints:
            batch=rf"{members}-\d+",
        resources:
            mem_mb=batch_memory,
            runtime=batch_time,
        params:
            script=script(batch_rule),
            settings=batch_part,
        shell:
            RUN

    getattr(rules, batch_rule).rule.docstring = f"Many small {members} in one process."


COMPARING = [receipt(name) for name, batch in PLAN.batches.items() if batch.compares]

# Batches differ from run to run, and Snakemake reruns a job whose list of inputs has changed. So
# the cohort waits for this one file, which has a rule only while there is something to wait for.
if COMPARING or not Path(ALL_BATCHES).exists():

    rule batches:
        """All batched pairs are up to date."""
        input:
            COMPARING,
        output:
            touch(ALL_BATCHES),
        localrule: True
