#include "greet.h"

#include <letters.h>
#include <stdio.h>

void greet(const char *name) {
    char word[] = "hello";
    capitalise(word, 1);
    printf("%s, %s\n", word, name);
}
