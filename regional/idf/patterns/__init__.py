"""The patterns in which a design storm's rain can fall.

To add one, write a module here with a function `blocks(depth, ends, peak)`, and give it a line in
PATTERNS. `depth` turns an array of minutes into the curve's depths in mm, `ends` has the minute at
which each block ends, and `peak` is the share of the storm at which it should peak. The function
returns each block's depth in mm.

This module imports nothing, so that the command line can list the patterns at no cost.
"""

# Each pattern's name, and its module.
PATTERNS = {
    "alternating": "alternating",
    "chicago": "chicago",
}
