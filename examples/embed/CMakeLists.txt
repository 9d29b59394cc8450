cmake_minimum_required(VERSION 3.22)
project(embed C CXX)

find_package(beltrace REQUIRED)
add_executable(embed main.cpp)
target_link_libraries(embed PRIVATE beltrace::beltrace)
