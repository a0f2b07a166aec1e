"""Identities that must hold to the requested digits, a file a topic."""
