"""FA(3) invoice files, and lodging them in KSeF."""
