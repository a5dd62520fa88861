# SPDX-License-Identifier: GPL-2.0-or-later
# The programs and their tests. The Makefile is the front door; the module is built by kbuild.

cmake_minimum_required(VERSION 3.25)
project(epaper-drm VERSION 0.1.0 LANGUAGES C CXX)

# Each level needs more packages: a board needs only the first.
set(EPAPER_BUILD tools CACHE STRING "tools, sim, tests or bench")
set(EPAPER_PROGRAM_DIR ${CMAKE_BINARY_DIR}/bin CACHE PATH "Where the programs go")
option(EPAPER_SANITIZE "Build with ASan and UBSan" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${EPAPER_PROGRAM_DIR})
# Designated initializers leave members out on purpose.
add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers)
add_compile_definitions(_FILE_OFFSET_BITS=64)
if(EPAPER_SANITIZE)
  add_compile_options(-Werror -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
else()
  add_compile_options(-O2)
endif()

find_package(PkgConfig REQUIRED)
add_subdirectory(userspace)
if(EPAPER_BUILD MATCHES "tests|bench")
  add_compile_options(-Werror)
  add_subdirectory(tests)
endif()
