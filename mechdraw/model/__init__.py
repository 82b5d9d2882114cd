"""What the user said: points, links, joints, dimensions and quantities."""
