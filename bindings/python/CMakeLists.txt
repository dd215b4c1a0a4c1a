find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 CONFIG REQUIRED)

Python_add_library(stipple_python MODULE WITH_SOABI native.cc)
stipple_configure(stipple_python)
set_target_properties(stipple_python PROPERTIES OUTPUT_NAME _native CXX_VISIBILITY_PRESET hidden)
target_compile_options(stipple_python PRIVATE -O1) # Its time is spent in the library.
target_link_libraries(stipple_python PRIVATE stipple::static pybind11::headers)
target_link_options(stipple_python PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)

set(STIPPLE_PYTHON_FOLDER lib/python3/dist-packages CACHE STRING
    "Where to install the Python package, from the prefix")
if(STIPPLE_INSTALL)
  install(TARGETS stipple_python DESTINATION ${STIPPLE_PYTHON_FOLDER}/stipple COMPONENT python)
  install(DIRECTORY stipple DESTINATION ${STIPPLE_PYTHON_FOLDER} PATTERN __pycache__ EXCLUDE)
  # Zarr and numcodecs find the codecs through this. A wheel gets its own from pyproject.toml.
  file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/METADATA
       "Metadata-Version: 2.1\nName: stipple\nVersion: ${PROJECT_VERSION}\n")
  install(FILES entry_points.txt ${CMAKE_CURRENT_BINARY_DIR}/METADATA
          DESTINATION ${STIPPLE_PYTHON_FOLDER}/stipple-${PROJECT_VERSION}.dist-info)
endif()
