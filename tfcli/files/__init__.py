"""Bytes to table and back: dialects, printed numbers and output formats."""
