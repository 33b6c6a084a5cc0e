"""Networks, their file formats and conversions."""
