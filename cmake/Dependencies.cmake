# The libraries that beltrace links. The installed package includes this file too.
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(embree 3 REQUIRED)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(TBB REQUIRED)
find_package(yaml-cpp REQUIRED)
# Through pkg-config, since the CMake files of the first two insist on programs and libraries that are not needed.
pkg_check_modules(BELTRACE_SYSTEM REQUIRED IMPORTED_TARGET OpenImageIO assimp pangocairo libxxhash)

set(BELTRACE_DEPENDENCIES embree fmt::fmt hwy::hwy TBB::tbb yaml-cpp Threads::Threads PkgConfig::BELTRACE_SYSTEM)
