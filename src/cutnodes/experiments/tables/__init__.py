"""Any study's tables, and their formats."""
