"""Exact all-pairs minimum cuts."""
