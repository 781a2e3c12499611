"""A table of specifications: its columns' roles, the checks, the verdicts and the summary."""
