"""The pages of eurex.com, and a polite way to fetch them. Nothing here knows a database."""
