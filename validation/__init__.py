"""The checks of arXiv:1004.4125, the studies and the benchmark."""
