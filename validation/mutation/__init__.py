"""How many planted faults `fapt validate` notices."""
