include $(STYLE).min

out/$(STYLE)/libframe.a: frame.c frame.h $(RULES)/$(STYLE).h
	mkdir -p $(@D)
	cp frame.h $(@D)
	$(CC) -include $(RULES)/$(STYLE).h -c -o $(@D)/frame.o frame.c
	$(AR) rcs $@ $(@D)/frame.o

clean:
	rm -rf out/$(STYLE)

.PHONY: clean
