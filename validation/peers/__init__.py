"""Other public codes, searched by this product, with the cause of each miss. It needs the extra [peers]."""
