#ifndef ROMAN_H
#define ROMAN_H

/* Room for the longest numeral, MMMDCCCLXXXVIII, and its terminator. */
#define ROMAN_SIZE 16

/* Writes `number` into `out`. Returns 0, or -1 if it is not between 1 and 3999. */
int roman_format(long number, char out[ROMAN_SIZE]);

#endif
