"""What a girder is: its tables, sections, layout and statics."""
