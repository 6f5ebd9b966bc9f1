"""What holds for every table: its columns, its keys, its references and its times."""
