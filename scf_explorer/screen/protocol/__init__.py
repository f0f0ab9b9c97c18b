"""What passes between the browser and the server."""
