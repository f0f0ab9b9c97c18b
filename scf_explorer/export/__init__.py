"""Files for papers and for other programs, and the lines that make them again."""
