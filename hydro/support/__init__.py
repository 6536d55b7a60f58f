"""What every package needs, and no kernel: threads, checksums, and limits on sizes."""
