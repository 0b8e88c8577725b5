"""NBR 8681: actions and their combinations. The material's own standard repeats its factors, and prevails."""

from prumo.trace.clauses import Standard

NBR8681 = Standard("NBR 8681", ("2003", "2025"))
