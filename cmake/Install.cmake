include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/beltrace)
install(TARGETS beltrace_cli)
install(TARGETS beltrace EXPORT beltrace INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/beltrace TYPE INCLUDE)
install(DIRECTORY scenes DESTINATION ${CMAKE_INSTALL_DATADIR}/beltrace)
install(FILES docs/beltrace.schema.json DESTINATION ${CMAKE_INSTALL_DATADIR}/beltrace)
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC PATTERN *.sh EXCLUDE PATTERN *.py EXCLUDE)

install(EXPORT beltrace NAMESPACE beltrace:: FILE Targets.cmake DESTINATION ${package_dir})
file(CONFIGURE OUTPUT beltraceConfig.cmake @ONLY CONTENT [[
include(${CMAKE_CURRENT_LIST_DIR}/Dependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/Targets.cmake)
]])
write_basic_package_version_file(beltraceConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/Dependencies.cmake ${PROJECT_BINARY_DIR}/beltraceConfig.cmake
              ${PROJECT_BINARY_DIR}/beltraceConfigVersion.cmake DESTINATION ${package_dir})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The beltrace authors")
set(CPACK_PACKAGE_DESCRIPTION "It renders Dirac's belt trick and any implicit surface, as films and figures.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "ffmpeg, fonts-liberation2, fonts-stix")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "xdg-utils, texlive-latex-base, texlive-fonts-recommended")
# The development packages are for programs that link the library.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "slurm-client, pkgconf, libembree-dev, libopenimageio-dev, libtbb-dev, libyaml-cpp-dev, libhwy-dev, libtinygltf-dev, libwebp-dev, libpango1.0-dev, libpoppler-glib-dev, libfmt-dev, libxxhash-dev, libcpp-httplib-dev, libssl-dev, liblbfgs-dev, libpugixml-dev, zlib1g-dev, libbz2-dev, liblz4-dev, liblzma-dev")
include(CPack)
