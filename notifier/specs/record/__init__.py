"""One answer for each product."""
