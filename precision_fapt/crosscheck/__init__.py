"""Reading other codes' tables, grading them, finding the cause, and hunting for worst inputs."""
