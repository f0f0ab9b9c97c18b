"""What every reader works with: the source, its options and limits, and the draft that comes out."""
