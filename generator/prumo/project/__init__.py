"""Turns a folder into a validated, immutable `Project`, or into a list of errors with file and line."""
