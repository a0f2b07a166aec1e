"""The edge: options by name are read once, into typed and frozen values."""
