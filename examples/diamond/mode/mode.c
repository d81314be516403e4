/* The makefile names the function after the variant, so that one program can hold both. */
const char *FUNCTION(void) {
#ifdef NDEBUG
    return "assertions off";
#else
    return "assertions on";
#endif
}
