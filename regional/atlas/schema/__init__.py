"""Format 2: how each part of an atlas is laid out as named variables (docs/atlas-file.md).

The names here are the file's, and never change. Classes may be renamed freely.
"""
