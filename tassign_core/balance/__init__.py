"""Tasks shared out so that workloads end up even."""
