"""NBR 8800: steel structures. A rule that differs between 2008 and 2024 has the year in its name or arguments."""

from prumo.trace.clauses import Standard

NBR8800 = Standard("NBR 8800", ("2008", "2024"))
