"""One file that holds the database and the uploads, whichever database they are in."""
