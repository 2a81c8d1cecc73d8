"""Every setting that an analyst can make, its check, and the TOML file that holds them."""
