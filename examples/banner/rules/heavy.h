#define RULE '='
