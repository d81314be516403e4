include jib.mk tree.mk

CPPFLAGS += -I$(greet) -I$(shout)/include
parts = $(mode-debug)/mode.o $(mode-release)/mode.o $(greet)/libgreet.a $(shout)/lib/libshout.a $(letters)/lib/libletters.a

.PHONY: all clean
all: tree

app: main.c $(parts)
	$(CC) $(CPPFLAGS) -o $@ $^

clean:
	rm -f app
