"""Builds the model, runs each topic and gives immutable `Results`."""
