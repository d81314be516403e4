# Written by `jib get`, which replaces it unless it has been edited.

# This file is the longest ending of MAKEFILE_LIST that exists, since its path may hold spaces.
jib_hash := \#
jib_here := $(shell f='$(subst ','\'',$(value MAKEFILE_LIST))'; \
  while [ ! -f "$$f" ] && [ "$$f" != "$${f$(jib_hash)* }" ]; do f=$${f$(jib_hash)* }; done; printf %s "$${f%jib.mk}")

web := $(jib_here)deps/web
app := $(jib_here)deps/app
JIB_RESULT := $(jib_here).jib/out/top
# SHA-256 of the lines above: 9faef0613b2db8dd099768efc41af7ec85825c4eaa5cffe644544072eb48d591
