"""The forces of the water on a hull, apart from those of potential flow: pressure, drag and roll damping."""
