"""The widgets beside and below the canvas."""
