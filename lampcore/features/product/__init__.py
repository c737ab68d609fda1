"""One product's test conditions together: its life at the temperature and current of service."""
