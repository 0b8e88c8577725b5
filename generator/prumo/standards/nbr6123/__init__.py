"""NBR 6123: wind forces on buildings."""

from prumo.trace.clauses import Standard

NBR6123 = Standard("NBR 6123", ("1988", "2023"))
