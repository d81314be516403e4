include jib.mk

CPPFLAGS += -I$(letters)/include

libgreet.a: greet.o
	$(AR) rcs $@ $^

greet.o: greet.h

.PHONY: clean
clean:
	rm -f greet.o libgreet.a
