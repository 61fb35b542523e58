"""Who is working: users, guests, signing up and signing in."""
