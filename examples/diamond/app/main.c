#include <greet.h>
#include <shout.h>
#include <stdio.h>

const char *mode_debug(void);
const char *mode_release(void);

int main(void) {
    greet("diamond");
    shout("it works");
    printf("debug: %s; release: %s\n", mode_debug(), mode_release());
    return 0;
}
