"""Today, the plant tree and each asset's page: read-only views of stored assessments."""
