"""Long work cut into chunks: by workers for the admin, in the foreground for commands."""
