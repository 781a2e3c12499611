"""Critical value functions: building, storing, looking up and inverting them."""
