"""Work with a class: worksheets and marking."""
