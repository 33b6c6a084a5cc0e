"""Ready studies and their schema."""
