"""Re-assess published instrumental-variable results with the tF procedure."""

__version__ = "0.1.0"
