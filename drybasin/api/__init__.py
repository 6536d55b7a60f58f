"""The public functions, a module for each group of commands. Users import them from `drybasin` itself."""
