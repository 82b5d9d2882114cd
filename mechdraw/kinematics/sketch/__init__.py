"""Carries a rough sketch to the exact pose that its dimensions describe."""
