"""The mechanism as the user described it, and edits of it."""
