"""The constants that only buy speed. Any other sensible value gives the same digits."""

FEW_TERMS = 8
MOST_ABSOLUTE_BITS = 1024
WIDEST_WHOLE_VECTOR = 1024
EXTRA_BITS_STEP = 32
USUAL_TAYLOR_STEP = 0.15
