set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The stipple maintainers" CACHE STRING "The Maintainer field of the .deb")
set(CPACK_PACKAGE_DESCRIPTION
    "It compresses depth, terrain, volumes, graphics and photographs.")

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libhwy-dev, zlib1g-dev") # To link statically.
if(STIPPLE_PYTHON)
  get_directory_property(minor DIRECTORY ../bindings/python DEFINITION Python_VERSION_MINOR)
  math(EXPR next "${minor} + 1")
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "python3 (>= 3.${minor}), python3 (<< 3.${next}), python3-numpy")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3-pil")
endif()

# CPack could write these two, but would warn that the plugins have no soname.
set(control ${CMAKE_CURRENT_BINARY_DIR})
set(provider "${PROJECT_VERSION_MAJOR} stipple (>= ${PROJECT_VERSION})")
file(WRITE ${control}/shlibs "libstipple ${provider}\nlibstipple_decoder ${provider}\n")
file(WRITE ${control}/triggers "activate-noawait ldconfig\n")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${control}/shlibs ${control}/triggers)

include(CPack)
