"""What the two pages share: styles, script helpers, and how a page is put together."""
