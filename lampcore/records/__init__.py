"""What pages and commands do with stored records: analyse, summarise, import and edit them."""
