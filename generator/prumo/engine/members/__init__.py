"""What the design of steel and of concrete members has in common."""
