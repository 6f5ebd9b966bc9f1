"""One SELECT for each table or view, and the little that runs them."""
