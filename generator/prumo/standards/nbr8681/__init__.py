"""NBR 8681: actions and their combinations. The material's own standard repeats its factors, and prevails."""
