"""From the bytes of a file to a table of cells, with its source lines. Nothing here knows any physics."""
