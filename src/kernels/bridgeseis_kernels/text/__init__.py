"""Numbers in text: `scan` reads them and `printing` writes them. Start with either; both use `powers`."""
