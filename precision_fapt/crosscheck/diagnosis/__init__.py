"""From graded rows to the causes of their errors."""
