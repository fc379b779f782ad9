"""FA(3) invoice files and their KSeF numbers."""
