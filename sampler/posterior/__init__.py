"""What chains say together. Everything here reads snapshots, and nothing feeds back into a chain."""
