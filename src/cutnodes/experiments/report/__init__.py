"""What a study shows as a whole: its page, its cautions, and its comparison with another."""
