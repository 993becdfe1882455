"""Learning from observed damage."""
