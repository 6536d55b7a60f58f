"""The rule sets, each in a file of its own. `hsc` holds what the two High-Speed Craft Codes share."""
