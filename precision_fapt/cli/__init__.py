"""The fapt command."""
