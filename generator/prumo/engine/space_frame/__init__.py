"""A building as one space frame."""
