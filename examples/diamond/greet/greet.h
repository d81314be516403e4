/* Prints a greeting. */
void greet(const char *name);
