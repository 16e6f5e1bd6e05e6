"""Why there is no plan, the nearest plan, and why a plan is as it is."""
