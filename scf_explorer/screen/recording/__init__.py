"""A page that stands alone: the pictures of finished runs, with the scripts that replay them."""
