"""One thin module a command. What loads slowly is imported inside the command that needs it."""
