"""Many memorials as one site: the index, search, the cache and the preview server.

A build with nothing to do must be quick, so whatever is slow to import is imported where it is used.
"""
