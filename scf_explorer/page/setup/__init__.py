"""What can be asked of the page: by a visitor in its address, and by whoever starts the server."""
