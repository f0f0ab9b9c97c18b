"""One format a file, each with `read(source)`, and the parts that several share. `core.recognise` lists them."""
