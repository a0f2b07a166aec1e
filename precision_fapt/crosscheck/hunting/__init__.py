"""From another code to graded rows: running it, and searching for its worst inputs.

`programs` and `functions` make a `Program` of a command line or of a Python function. `search` chooses the points,
`calls` makes and grades each call, and `regions` and `summary` say where the code fails.
"""
