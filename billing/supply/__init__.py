"""Who is supplied, where and on what terms, and what the meters show."""
