"""The report on the paper: what it says about a run, and in which order."""
