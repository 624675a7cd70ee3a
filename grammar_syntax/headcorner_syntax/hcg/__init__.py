"""The .hcg notation."""
