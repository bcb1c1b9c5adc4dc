# pkg install runs this. The package holds the library compiled for the kind of machine that made it. On any other,
# CMake builds it from the source.
MKOCTFILE ?= mkoctfile
LIBRARY = $(shell uname -s)-$(shell uname -m)/libgpgcd.a

../inst/@gpgcd/private/libgpgcd.mex: libgpgcd.c $(LIBRARY)
	$(MKOCTFILE) --mex -Igpgcd/src -o $@ $^ -lpthread -ldl

$(LIBRARY):
	cmake -S gpgcd -B build -DGPGCD_BUILD_PROGRAM=OFF -DGPGCD_LOAD_LAPACK=ON
	+cmake --build build --target gpgcd_static
	mkdir -p $(@D)
	cp build/octave/libgpgcd.a $@
