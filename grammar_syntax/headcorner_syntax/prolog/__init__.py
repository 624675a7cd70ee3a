"""The Prolog notation of van Noord (1991)."""
