"""The only place that touches a solver: models, ordered aims, deadlines, the best plan, conflicts, compiling."""
