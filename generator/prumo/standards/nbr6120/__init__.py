"""NBR 6120: vertical loads on buildings."""

from prumo.trace.clauses import Standard

NBR6120 = Standard("NBR 6120", ("2019",))
