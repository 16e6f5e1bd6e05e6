"""Each paper's model as printed, in PuLP, on a solver with its stock options.

Nothing here imports tassign, so that neither its speed nor its mistakes are shared. Only the tidy spelling and the
rules of the benchmark cases are read.
"""
