"""The downloads of each agency. A module has `recognises(head)` and `read(source, dialect)`."""
