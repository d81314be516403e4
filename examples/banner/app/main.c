#include "frame.h"

int main(int count, char **words) {
    print_framed(count > 1 ? words[1] : "hello");
    return 0;
}
