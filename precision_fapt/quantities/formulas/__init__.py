"""The quantities, one module a family. The record of each stands beside its formula, whose arguments are typed."""
