"""The tables and data figures of Dolan & Barack (2013), recomputed: `python3 -m selfforce.reproduce`."""
