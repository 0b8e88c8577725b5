"""NBR 15421: design of structures for earthquake."""

from prumo.trace.clauses import Standard

NBR15421 = Standard("NBR 15421", ("2006", "2023"))
