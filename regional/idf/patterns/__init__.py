"""The patterns in which a design storm's rain can fall.

To add one, write a module here with a function `blocks(depth, ends, peak)`, and give it a line in
PATTERNS. `depth` turns an array of minutes into the curve's depths in mm, `ends` has the minute at
which each block ends, and `peak` is the share of the storm at which it should peak. The function
returns each block's depth in mm.
"""

from regional.messages import message

# Each pattern's name, and its module, followed by the function if that is not `blocks`.
PATTERNS = {
    "alternating": "alternating",
    "chicago": "chicago",
    "huff": "huff",
    "huff1": "huff:first",
    "huff2": "huff:second",
    "huff3": "huff:third",
    "huff4": "huff:fourth",
    "nrcs-ii": "nrcs",
}

# Those that take only their total from the curve, and have their own peak.
FIXED_SHAPES = ("huff", "huff1", "huff2", "huff3", "huff4", "nrcs-ii")

# What documents call them. A pattern that is not here goes by its name.
TITLES = {
    "alternating": message("alternating blocks (Chow et al. 1988)"),
    "chicago": message("Chicago storm (Keifer and Chu 1957)"),
    "huff1": message("median storm of the first quartile (Huff 1990)"),
    "huff2": message("median storm of the second quartile (Huff 1990)"),
    "huff3": message("median storm of the third quartile (Huff 1990)"),
    "huff4": message("median storm of the fourth quartile (Huff 1990)"),
    "nrcs-ii": message("type II storm (NRCS 1986)"),
}
