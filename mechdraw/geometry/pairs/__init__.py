"""The kinematic pairs: what joins two links."""
