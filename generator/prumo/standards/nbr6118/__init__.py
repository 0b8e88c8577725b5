"""NBR 6118: concrete structures. The rules here are the same in the three editions."""

from prumo.trace.clauses import Standard

NBR6118 = Standard("NBR 6118", ("2014", "2023", "2026"))
