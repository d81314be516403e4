/* Prints `text` between two rules. */
void print_framed(const char *text);
