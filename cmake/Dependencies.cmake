# The libraries that beltrace links. The installed package includes this file too.
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(embree REQUIRED)
if(NOT embree_VERSION_MAJOR MATCHES "^[34]$")
  message(FATAL_ERROR "beltrace needs Embree 3 or 4, and found ${embree_VERSION}")
endif()
find_package(BZip2 REQUIRED)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(TBB REQUIRED)
find_package(yaml-cpp REQUIRED)
if(NOT TARGET yaml-cpp::yaml-cpp)
  add_library(yaml-cpp::yaml-cpp ALIAS yaml-cpp)  # Before 0.8.
endif()
# Through pkg-config, since OpenImageIO's CMake files insist on programs that are not needed. Newer
# cpp-httplib's header calls libcrypto, and does not say so.
pkg_check_modules(BELTRACE_SYSTEM REQUIRED IMPORTED_TARGET OpenImageIO libwebp pangocairo poppler-glib tinygltf libxxhash
                  cpp-httplib libcrypto liblbfgs pugixml zlib liblz4 liblzma)

set(BELTRACE_DEPENDENCIES embree BZip2::BZip2 fmt::fmt hwy::hwy TBB::tbb yaml-cpp::yaml-cpp Threads::Threads
                          PkgConfig::BELTRACE_SYSTEM)
