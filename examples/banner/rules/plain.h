#define RULE '-'
