"""The observables: the Higgs width, the Adler function, R(s) and the moments of τ decay."""
