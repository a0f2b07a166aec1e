"""Running any suite of checks: its findings, its results file, the changes since another run, and its report."""
