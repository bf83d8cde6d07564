"""The pages of spares, and the stock that each needs. A repair issues its own, so stock moves are in `repairs`."""
