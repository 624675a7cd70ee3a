"""Running a grammar's tests, and explaining their failures."""
