/* Turns the first `count` letters of `text` into capitals. */
void capitalise(char *text, int count);
