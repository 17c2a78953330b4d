"""Who hears of which event, and seeing to it that they do."""
