"""From rigid blocks to the terms of a work equation."""
