"""Block diagrams and fault trees over the parts of a machine or line."""
