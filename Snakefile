include: "workflow/Snakefile"


# An included rule cannot be the default target.
rule default:
    default_target: True
    input:
        rules.all.input,
