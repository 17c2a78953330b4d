"""First contact: checks each part that the service needs, and stores nothing."""
