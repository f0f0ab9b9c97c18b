"""The statistics: arrays in, arrays out. Internal to SCF Explorer, and free to change."""
