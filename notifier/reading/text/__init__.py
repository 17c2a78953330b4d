"""Extracted or recognised text, in which underlines and strikes are lost, as a Document."""
