"""What every layer uses: errors, progress, translation, units and expressions."""
