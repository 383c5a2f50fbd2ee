"""Tables in text files: their delimiters, their headers, and what each column holds."""
