"""Questions about a review: explain, diff, what if, reconcile, and its errors and warnings."""
