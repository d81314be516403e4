include jib.mk

flags_debug = -g
flags_release = -O2 -DNDEBUG

$(JIB_RESULT)/mode.o: mode.c
	mkdir -p $(@D)
	$(CC) $(flags_$(JIB_PARAM_VARIANT)) -DFUNCTION=mode_$(JIB_PARAM_VARIANT) -c -o $@ $<

.PHONY: clean
clean:
	rm -f $(JIB_RESULT)/mode.o
