"""The cuts and trees that users hold, and their checks. No clock covers them."""
