"""Maximum flows and cut trees."""
