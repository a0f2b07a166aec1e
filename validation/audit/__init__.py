"""The paper's printed numbers, claims, misprints and figures."""
