"""NBR 6118: concrete structures. A rule that differs among the editions has the year in its name or arguments."""

from prumo.trace.clauses import Standard

NBR6118 = Standard("NBR 6118", ("2014", "2023", "2026"))
