"""What every package needs, and no kernel: errors, the disk cache, threads, checksums and users' files."""
