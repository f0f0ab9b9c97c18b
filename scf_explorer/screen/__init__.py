"""What a browser draws, and the scripts that draw it. The live page and a recording share all of it."""
