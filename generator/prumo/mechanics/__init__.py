"""Analysis of plane and space frames. Arrays in, arrays out, in any consistent units."""
