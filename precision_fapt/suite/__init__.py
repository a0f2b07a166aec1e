"""What a check is, the runner, results files and reports."""
