cmake_minimum_required(VERSION 3.16)
project(app C)
include(jib.cmake)

# CMAKE_PREFIX_PATH leads to every result.
find_library(shout_library shout)

add_executable(app main.c "${mode-debug}/mode.o" "${mode-release}/mode.o")
target_include_directories(app PRIVATE "${greet}" "${shout}/include")
target_link_libraries(app PRIVATE "${greet}/libgreet.a" "${shout_library}" letters::letters)
add_dependencies(app jib_dependencies)
