"""Tables in CSV files and workbooks, in and out."""
