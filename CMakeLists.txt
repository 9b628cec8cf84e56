cmake_minimum_required(VERSION 3.25)
project(glreel VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "Record OpenGL programs and replay them on a software OpenGL")

include(GNUInstallDirs)
include(cmake/Settings.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)
include(cmake/Generate.cmake)
include(cmake/Layers.cmake)
include(cmake/Unity.cmake)

# In the order that data flows: each part may use only parts above it.
set(parts format capture core/raster core/geometry core/texture core/gl core/driver replay cli)
foreach(part ${parts})
  add_subdirectory(${part})
endforeach()

if(GLREEL_TESTS)
  enable_testing()
  add_subdirectory(tests)
  glreel_check_layers(${parts})
endif()

if(GLREEL_UNITY)
  glreel_unify(${PROJECT_SOURCE_DIR})
endif()

include(cmake/Packaging.cmake)
