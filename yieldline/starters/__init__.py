"""Working declarations of each kind, which `yieldline new` copies."""
