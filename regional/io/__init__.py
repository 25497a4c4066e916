"""Reads files in two steps: work out how a file is to be read, then read it.

`sources` gives a file's bytes, `sheets` its grids of cells, and `framing` the tables in them. A
module of `agencies` or `layouts` places each cell of rain in time, and `readings` makes a series
of them, with `summer_time`, `steps`, `totals` and `flags`. Every choice is written in an `Account`,
which `regional inspect` prints.
"""
