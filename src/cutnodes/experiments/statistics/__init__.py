"""From stored times to estimates with intervals."""
