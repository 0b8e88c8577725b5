"""Issued revisions: how they are frozen, signed, verified and compared."""
