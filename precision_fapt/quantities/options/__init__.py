"""Options by name are read once, here,, into typed and frozen values."""
