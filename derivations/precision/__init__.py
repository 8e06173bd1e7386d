"""How much of a formula floating point loses, and forms that lose less."""
