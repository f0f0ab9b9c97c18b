"""What a result says, in plain text and as JSON."""
