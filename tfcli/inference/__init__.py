"""Tests and confidence sets from reported numbers."""
