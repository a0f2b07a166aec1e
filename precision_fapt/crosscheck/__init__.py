"""Judging another code: reading its tables, grading them, diagnosing its errors, and hunting for its worst inputs."""
