"""General numerical methods, which know nothing of mechanisms."""
