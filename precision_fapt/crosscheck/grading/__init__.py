"""From a table and a request to graded rows: what the columns mean, their rounding, and our value."""
