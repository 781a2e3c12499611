"""One thin module a command. pandas, SciPy and matplotlib are imported where they are used."""
