"""Worker processes for the mathematics: `lanes` runs the functions of `jobs`."""
