"""What a visitor has made, kept beyond the tab, the connection and the server's process."""
