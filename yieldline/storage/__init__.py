"""Files: a user's declarations, what yieldline writes, and the cache."""
