# SPDX-License-Identifier: GPL-2.0-or-later
# The front door. Each target installs the Debian packages that it lacks.

PREFIX ?= /usr/local
KDIR ?= /lib/modules/$(shell uname -r)/build

SIM := build/bin/epaper-sim
packages = @scripts/packages.sh $(1)
say = @echo "==> $(1)"

# $(call programs,LEVEL[,TARGETS]); the levels are those of CMakeLists.txt.
define programs
	$(call say,building $(or $(2),the programs))
	@cmake -S . -B build/cmake -G Ninja --log-level=WARNING -DEPAPER_BUILD=$(1) \
		-DEPAPER_PROGRAM_DIR="$(CURDIR)/build/bin" >/dev/null
	@cmake --build build/cmake --parallel $$(scripts/jobs.sh) $(if $(2),--target $(2))
endef

.NOTPARALLEL:
.PHONY: all tools modules overlays demo test test-host test-guest test-checked test-desktop \
	test-kernels test-release test-matrix test-install test-fresh test-arm test-programs bench \
	test-igt test-pi test-fuzz panel-lists bench-check lint install uninstall deb deb-dkms deb-cross clean

all:
	$(call packages,tools sim)
	$(call programs,sim)

tools:
	$(call packages,tools)
	$(call programs,tools)

modules:
	$(call packages,module)
	$(call say,building build/modules/driver/epaper_drm.ko against $(KDIR))
	@scripts/modules.sh "$(KDIR)" build/modules \
		$(foreach name,ARCH CROSS_COMPILE CC W C KCFLAGS EPAPER_OWN_PIPE,$(if $(filter command line,$(origin $(name))),"$(name)=$($(name))"))

overlays:
	$(call packages,overlays)
	@scripts/overlays.sh build/overlays

demo:
	$(call packages,tools sim guest demo)
	$(call programs,sim)
	@scripts/demo.sh

panel-lists:
	$(call packages,tools sim)
	$(call programs,sim,panel-lists)
	@build/cmake/panel-lists .

# The guests spend much of their time waiting, which the host's suites fill.
test: test-programs
	@scripts/test.sh both

test-programs:
	$(call packages,tools sim guest test)
	$(call programs,tests,epaperctl epaper-sim guest-tests render-peak)

test-host: test-programs
	@scripts/test.sh host

test-guest: test-programs
	@scripts/test.sh guest

test-checked: test-programs
	@scripts/test.sh checked

test-desktop: test-programs
	$(call packages,desktop)
	@scripts/test.sh desktop

test-kernels: test-programs
	$(call packages,cross)
	@scripts/test.sh kernels

test-pi: overlays
	$(call packages,tools sim test cross pi)
	$(call programs,tests,pi-tests)
	@scripts/test.sh pi

# What follows a moving Debian suite, or builds everything again in another root.
test-release: test-matrix test-igt test-install test-fresh

test-matrix: test-programs
	$(call packages,cross)
	@scripts/test.sh matrix

test-igt: test-programs
	@scripts/test.sh igt

test-install: all
	$(call packages,guest test overlays deb deb-tools deb-cross test-install)
	@scripts/test-install.sh

test-fresh:
	@scripts/test-fresh.sh trixie demo test

test-arm:
	$(call packages,arm)
	$(call say,building the tests of the core for 32-bit ARM)
	@cmake -S tests/arm -B build/arm -G Ninja -DCMAKE_SYSTEM_NAME=Linux \
		-DCMAKE_C_COMPILER=arm-linux-gnueabihf-gcc \
		-DCMAKE_CXX_COMPILER=arm-linux-gnueabihf-g++ >/dev/null
	@cmake --build build/arm --parallel $$(nproc)
	qemu-arm build/arm/arm-tests --gtest_brief=1

test-fuzz:
	$(call packages,tools sim fuzz)
	$(call programs,sim,epaperctl)
	@scripts/fuzz.sh

bench bench-check:
	$(call packages,tools sim guest test bench)
	$(call programs,bench,epaperctl epaper-sim epaper-bench convert-bench show-bench)
	@scripts/bench.sh $(if $(filter bench-check,$@),brief)

install: tools overlays modules
	@DESTDIR="$(DESTDIR)" PREFIX="$(PREFIX)" scripts/install.sh install tools overlays module

uninstall:
	@DESTDIR="$(DESTDIR)" PREFIX="$(PREFIX)" scripts/install.sh uninstall tools overlays module

deb:
	$(call packages,tools overlays deb deb-tools)
	@scripts/deb.sh

deb-dkms:
	$(call packages,overlays deb)
	@scripts/deb.sh dkms

deb-cross:
	$(call packages,overlays deb deb-cross)
	@scripts/deb.sh arm64
	@scripts/deb.sh armhf

lint:
	$(call packages,tools sim guest test bench lint)
	@scripts/lint.sh

clean:
	rm -rf build
