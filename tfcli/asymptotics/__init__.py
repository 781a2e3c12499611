"""The limit experiment: how often a rule rejects when the instrument may be weak."""
