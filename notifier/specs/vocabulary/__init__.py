"""What Eurex's words look like: numbers, IDs, companies, rule books and sentences."""
