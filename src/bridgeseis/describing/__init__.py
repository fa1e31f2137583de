"""What models and their parts are described with: `checked_fields`, and `quantities` that may carry units."""
