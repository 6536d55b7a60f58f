"""Numbers from users' tables, whatever the format: the records that laboratories save, and a hull's offsets."""
