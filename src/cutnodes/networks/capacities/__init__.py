"""Exact capacities: from text or numbers to integers on one scale."""
