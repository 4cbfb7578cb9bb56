"""Speed, memory and coverage, measured beside a peer in one run. Each module offers `run()`."""
