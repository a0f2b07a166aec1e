"""Proved enclosures in ball arithmetic.

A *ball* is a centre with a radius, and holds the true value: python-flint's `arb` if real, `acb` if complex.
A comparison of balls is true only if it holds for all their points, so `not a < b` says less than `a >= b`. A ball
that is not finite, such as NaN, means that nothing was proved at this precision.

Throughout, u = 1/a is the inverse coupling. It obeys du/dL = p, where p = Σ c_k a^k is the β function over its first
term. The numbered facts and statements in the docstrings are those of docs/certification.md, which proves them.
"""
