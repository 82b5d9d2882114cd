"""The general way to a mechanism's motion: following it in small steps."""
