"""Result -> Report -> PDF or XLSX."""
