"""Opening, saving, exporting and recovering, with their dialogs."""
