#include "letters.h"

#include <ctype.h>

void capitalise(char *text, int count) {
    for (; *text && count > 0; text++, count--) *text = (char)toupper((unsigned char)*text);
}
