"""The public functions. `precision_fapt` exports them; import them from there."""
