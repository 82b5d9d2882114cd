"""Symbols and sentences, in the notation and the language of the document."""
