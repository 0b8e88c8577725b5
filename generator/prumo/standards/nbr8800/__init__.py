"""NBR 8800: steel structures. The rules here are the same in 2008 and 2024; their numbers are not."""

from prumo.trace.clauses import Standard

NBR8800 = Standard("NBR 8800", ("2008", "2024"))
