"""From another code to graded rows: running it, and searching for its worst inputs."""
