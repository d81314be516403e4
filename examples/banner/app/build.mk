include deps.min

all: banner-plain banner-heavy

banner-plain: main.c $(PLAIN)/libframe.a
	$(CC) -I$(PLAIN) -o $@ $^

banner-heavy: main.c $(HEAVY)/libframe.a
	$(CC) -I$(HEAVY) -o $@ $^

clean:
	rm -f banner-plain banner-heavy

.PHONY: all clean
