"""What stands round the canvas: the tool palette, the top bar, the side panel and the list of commands."""
