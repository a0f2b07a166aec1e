"""Random requests from all over the stated limits, each held against a sharper value."""
