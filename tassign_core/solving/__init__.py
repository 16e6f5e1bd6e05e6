"""The only place that touches a solver: models, statuses, deadlines and conflict search."""
