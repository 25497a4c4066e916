"""The downloads of each agency.

An agency is a module with `recognises(head)`, which sees a file's first lines in lower case, and
`read(source, dialect)`. For a plain table, `read` only gives `read_plain` a `Convention`. To add
one, write its module and list it here.
"""

from regional.io.agencies import (
    ana,
    ana_telemetry,
    bom,
    campbell,
    cemaden,
    dwd,
    ecad,
    eccc,
    funceme,
    ghcn,
    gsod,
    inmet,
    knmi,
    usgs,
)

AGENCIES = (
    ana,
    ana_telemetry,
    inmet,
    funceme,
    cemaden,
    gsod,
    ghcn,
    dwd,
    eccc,
    ecad,
    knmi,
    bom,
    usgs,
    campbell,
)
