"""Results for people. `views` say what to show; the other modules say how."""
