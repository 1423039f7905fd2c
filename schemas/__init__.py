"""The pandera model of every input table and exhibit."""
