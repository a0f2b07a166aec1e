"""From the bytes of a file to a table of cells, each row with its line. Nothing here knows any physics.

`formats.read_table` is the way in. Each format has a module, whose docstring shows a sample, and whose ``read``
returns None for a file in another format. A *remark* is a line that is no row: a comment, or one such as ``nu = 2``.
"""
