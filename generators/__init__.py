"""Families of random networks."""
