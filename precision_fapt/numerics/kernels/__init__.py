"""Long loops on whole numbers, where a step takes a tenth of the time of one on mpmath's floating-point numbers.

That is how mpmath computes its own functions. A number is held as a whole multiple of 2^-places: a sum is then
exact, and a product is shifted right by ``places``. The kernels serve the mpmath engine, and those of the Borel
function serve both. No physics is decided here.
"""
