"""The Higgs width, the Adler function and τ moments."""
