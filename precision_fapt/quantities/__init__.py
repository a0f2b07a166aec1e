"""The quantities and their options, and the way from a request to its results. The library and the commands use it."""
