#include "shout.h"

#include <letters.h>
#include <stdio.h>

void shout(const char *text) {
    char line[80];
    snprintf(line, sizeof line, "%s!", text);
    capitalise(line, sizeof line);
    puts(line);
}
