"""Wind on a building."""
