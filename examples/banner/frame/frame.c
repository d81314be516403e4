#include "frame.h"

#include <stdio.h>

static void print_rule(const char *text) {
    for (; *text; text++) putchar(RULE);
    putchar('\n');
}

void print_framed(const char *text) {
    print_rule(text);
    puts(text);
    print_rule(text);
}
