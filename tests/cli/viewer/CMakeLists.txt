# They need the Python that has Selenium, and chromium and chromedriver on the PATH.
foreach(part server page)
  add_test(NAME viewer_${part} COMMAND Python3::Interpreter -B -m unittest ${part}_test
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(viewer_${part} PROPERTIES ENVIRONMENT GLREEL=$<TARGET_FILE:glreel>
                       TIMEOUT 600)
endforeach()
