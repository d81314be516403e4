/* Prints `text` in capitals. */
void shout(const char *text);
