"""Text cells into numbers, dates, codes and names."""
