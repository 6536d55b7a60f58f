"""Results on disk: claiming a path, and knowing drybasin's own files from the user's."""
