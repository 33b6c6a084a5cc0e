"""Timing and checking."""
