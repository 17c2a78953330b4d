"""What every source gets from a poll."""
