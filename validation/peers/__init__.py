"""Other public codes, searched and diagnosed by this product. It needs the extra [peers]."""
