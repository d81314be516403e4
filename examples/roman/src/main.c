#include <roman.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    if (argc < 2) {
        fputs("usage: roman NUMBER...\n", stderr);
        return 2;
    }
    for (int i = 1; i < argc; i++) {
        char numeral[ROMAN_SIZE];
        char *end;
        long number = strtol(argv[i], &end, 10);
        if (*end != '\0' || roman_format(number, numeral) != 0) {
            fprintf(stderr, "roman: %s is not a number from 1 to 3999\n", argv[i]);
            return 1;
        }
        puts(numeral);
    }
    return 0;
}
