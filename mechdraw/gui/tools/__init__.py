"""The canvas's tools. Each turns clicks and typed values into edits of the document."""
