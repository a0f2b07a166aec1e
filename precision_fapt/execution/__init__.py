"""Who does the work: a pool of local processes, or a Dask cluster."""
