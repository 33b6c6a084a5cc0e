"""Questions that engineers ask of a network and its cut tree."""
