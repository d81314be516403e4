#include "roman.h"

#include <string.h>

static const struct {
    long value;
    const char *letters;
} numerals[] = {
    {1000, "M"}, {900, "CM"}, {500, "D"}, {400, "CD"}, {100, "C"}, {90, "XC"}, {50, "L"},
    {40, "XL"},  {10, "X"},   {9, "IX"},  {5, "V"},    {4, "IV"},  {1, "I"},
};

int roman_format(long number, char out[ROMAN_SIZE])
{
    if (number < 1 || number > 3999)
        return -1;
    out[0] = '\0';
    for (size_t i = 0; number > 0; i++)
        for (; number >= numerals[i].value; number -= numerals[i].value)
            strcat(out, numerals[i].letters);
    return 0;
}
