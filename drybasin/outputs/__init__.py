"""What each command writes under --out."""
