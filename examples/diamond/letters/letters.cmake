# Loaded once by each dependent's jib.cmake, with JIB_RESULT set to this package's result.
add_library(letters::letters STATIC IMPORTED)
set_target_properties(letters::letters PROPERTIES
  IMPORTED_LOCATION "${JIB_RESULT}/lib/libletters.a"
  INTERFACE_INCLUDE_DIRECTORIES "${JIB_RESULT}/include")
