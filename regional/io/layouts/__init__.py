"""The ways in which a plain table lays out its readings.

A layout is a module with a `NAME`, `fits(table)` and `lay_out(table)`, which places each cell of
rain in time. To add one, write its module and list it here. The first that fits is used.
"""

from regional.io.layouts import (
    date_columns,
    dated_rows,
    day_by_month,
    hour_columns,
    month_rows,
    year_columns,
)

LAYOUTS = (day_by_month, month_rows, hour_columns, year_columns, date_columns, dated_rows)
