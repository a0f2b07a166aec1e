"""From the cells of another code's table to a verdict on each of its numbers.

`files` gives the cells. `reading` makes claims of them, each a number with its exact inputs, and `grades` holds
each claim against our value. The other modules are steps of `reading`: what the columns mean, what the comments
state, and how far printing may have rounded a number.
"""
