# Cross-compiles for win32-x64 with Debian's clang-16, lld-16 and llvm-16, against the libraries of
# g++-mingw-w64-x86-64-posix. The CUDA back end is left out.
#
#   npx cmake-js build --out build/win32-x64 --CDCMAKE_TOOLCHAIN_FILE=$PWD/cmake/win-x64.cmake
#
# Strip the result with x86_64-w64-mingw32-strip. `npm run test:windows` builds and tests it.

set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR AMD64)
set(CMAKE_CXX_COMPILER clang++-16)
set(CMAKE_CXX_COMPILER_TARGET x86_64-w64-mingw32)
# Only the import libraries of this one can be delay-loaded by lld.
set(CMAKE_DLLTOOL llvm-dlltool-16)

# Clang would take the libraries for win32 threads if they are installed too, and those have no std::thread.
execute_process(COMMAND x86_64-w64-mingw32-g++-posix -print-libgcc-file-name OUTPUT_VARIABLE libgcc
                RESULT_VARIABLE status)
if(NOT status EQUAL 0)
  message(FATAL_ERROR "MinGW is missing. Install it with: sudo apt-get install g++-mingw-w64-x86-64-posix")
endif()
get_filename_component(mingw "${libgcc}" DIRECTORY)
set(CMAKE_CXX_STANDARD_INCLUDE_DIRECTORIES ${mingw}/include/c++ ${mingw}/include/c++/x86_64-w64-mingw32)
# Not through CMAKE_CXX_FLAGS, which cmake-js replaces. GCC built the libraries, and it emulates thread-local storage.
add_compile_options(-nostdinc++ -femulated-tls)
add_link_options(-L${mingw} -fuse-ld=lld-16)
