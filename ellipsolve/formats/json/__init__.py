"""Problems, options and results as JSON."""
