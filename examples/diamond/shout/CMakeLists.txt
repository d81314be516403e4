cmake_minimum_required(VERSION 3.16)
project(shout C)
include(jib.cmake)

add_library(shout STATIC shout.c)
target_link_libraries(shout PRIVATE letters::letters)
install(TARGETS shout)
install(FILES shout.h DESTINATION include)
