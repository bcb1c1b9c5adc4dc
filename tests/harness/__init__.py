"""What the end-to-end tests and the benchmarks share."""
from pathlib import Path

SOURCE_DIR = Path(__file__).resolve().parents[2]
