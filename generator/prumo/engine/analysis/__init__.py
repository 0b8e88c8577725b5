"""What buildings and explicit frames share in their analysis."""
