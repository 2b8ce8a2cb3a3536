"""What `./run benchmark` measures, and how. See docs/performance.md."""
