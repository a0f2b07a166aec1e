"""Checks of the user's own code, as a suite: its file, its run, and its report."""
