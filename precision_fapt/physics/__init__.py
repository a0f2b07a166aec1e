"""The formulas of QCD, written once for both engines. Nothing here knows of options, files or commands."""
