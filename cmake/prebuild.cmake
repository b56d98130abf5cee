# The target `prebuild`: the objects of the addon, linked once more into a file that runs on other machines.
# scripts/package drives it, and first writes stamp.cpp into CAKESORT_PREBUILD_FOLDER.

set(CAKESORT_PREBUILD_FOLDER "" CACHE PATH "Where the target `prebuild` goes. By default, prebuild in the build folder")
set(prebuild_folder ${CAKESORT_PREBUILD_FOLDER})
if(NOT prebuild_folder)
  set(prebuild_folder ${CMAKE_BINARY_DIR}/prebuild)
endif()

set_source_files_properties(${prebuild_folder}/stamp.cpp PROPERTIES GENERATED ON)
add_library(prebuild SHARED EXCLUDE_FROM_ALL)
foreach(property SOURCES LINK_LIBRARIES LINK_OPTIONS)
  get_target_property(value cakesort ${property})
  if(value)
    set_property(TARGET prebuild PROPERTY ${property} ${value})
  endif()
endforeach()
target_sources(prebuild PRIVATE ${prebuild_folder}/stamp.cpp)
# The generator expressions stop generators with several configurations from adding a folder of their own.
set_target_properties(prebuild PROPERTIES OUTPUT_NAME cakesort PREFIX "" SUFFIX ".node"
  LIBRARY_OUTPUT_DIRECTORY $<1:${prebuild_folder}> RUNTIME_OUTPUT_DIRECTORY $<1:${prebuild_folder}>
  ARCHIVE_OUTPUT_DIRECTORY $<1:${prebuild_folder}>)

if(APPLE)
  target_link_options(prebuild PRIVATE LINKER:-x LINKER:-S LINKER:-exported_symbol,_napi_register_module_v1
                                       LINKER:-exported_symbol,_node_api_module_get_api_version_v1)
elseif(WIN32)
  target_link_options(prebuild PRIVATE -s)
else()
  set(exports ${CMAKE_SOURCE_DIR}/native/prebuild/exports.map)
  target_link_options(prebuild PRIVATE -s -static-libstdc++ -static-libgcc LINKER:--gc-sections
                                       LINKER:--version-script=${exports})

  # Whatever that file defines as __wrap_NAME takes the place of NAME, in the static libraries too.
  set(old_glibc ${CMAKE_SOURCE_DIR}/native/prebuild/old_glibc.cpp)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${old_glibc})
  file(READ ${old_glibc} text)
  string(REGEX MATCHALL "(__wrap_|\nFIRST_VERSION\\()[A-Za-z0-9_]+" wrapped "${text}")
  list(TRANSFORM wrapped REPLACE "^(__wrap_|\nFIRST_VERSION\\()(.+)" "LINKER:--wrap=\\2")
  target_sources(prebuild PRIVATE ${old_glibc})
  target_link_options(prebuild PRIVATE ${wrapped})
  # Before glibc 2.34, threads and dynamic loading had libraries of their own.
  target_link_libraries(prebuild PRIVATE -Wl,--push-state,--no-as-needed,-l:libpthread.so.0,-l:libdl.so.2,--pop-state)
  set_property(TARGET prebuild APPEND PROPERTY LINK_DEPENDS ${exports})
endif()
