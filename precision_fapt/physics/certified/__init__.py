"""Proved enclosures in ball arithmetic. The bounds are derived in docs/certification.md."""
