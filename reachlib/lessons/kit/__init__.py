"""What every lesson is made with: the script, panels, pictures, layouts and words."""
