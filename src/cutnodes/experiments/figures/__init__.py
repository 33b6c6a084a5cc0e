"""Any study's figures."""
