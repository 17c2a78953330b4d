"""Tables, values, documents, events and their comparison. No I/O, and no import from the rest."""
