"""What each command shows to a person, as a document."""
