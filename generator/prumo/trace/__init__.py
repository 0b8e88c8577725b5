"""The record of a calculation: units, formulas, values, checks and clauses."""
