"""What each screen shows, as plain data. All of it is text to the page, never markup."""
