"""The tabled head-corner parser (van Noord 1991), with sponsored empties (Johnson and Kay 1994)."""
