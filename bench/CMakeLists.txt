find_package(benchmark REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)

# stipple_bench(<program> <sources> LINK <libraries>): a program in build/bench.
function(stipple_bench program)
  cmake_parse_arguments(PARSE_ARGV 1 bench "" "" LINK)
  add_executable(${program} ${bench_UNPARSED_ARGUMENTS})
  stipple_configure(${program})
  target_link_libraries(${program} PRIVATE ${bench_LINK})
endfunction()

stipple_bench(bench_parts speed/solvers.cc speed/against_eigen.cc speed/problem.cc speed/kernels.cc
              speed/machine.cc speed/coding.cc
              LINK stipple_methods benchmark::benchmark_main Eigen3::Eigen hwy::hwy)
stipple_bench(speed_pictures speed/pictures.cc speed/commands.cc LINK stipple_report)
stipple_bench(speed_depth speed/depth.cc speed/rvl.cc LINK stipple_encoder stipple_io)
stipple_bench(paper_fit papers/fit.cc LINK stipple_methods Eigen3::Eigen)
stipple_bench(paper_optimise papers/optimise.cc LINK stipple_methods stipple_io)
stipple_bench(paper_inpainting papers/inpainting.cc LINK stipple_methods stipple_encoder stipple_io)
stipple_bench(train_priors train/priors.cc LINK stipple_encoder stipple_io)
stipple_bench(train_edges train/edges.cc LINK stipple_encoder stipple_io)
stipple_bench(train_filters train/filters.cc train/learner.cc LINK stipple_encoder stipple_io Eigen3::Eigen)
# Training takes minutes even so. GCC 12 warns about its own AVX-512 header.
set_source_files_properties(train/learner.cc PROPERTIES COMPILE_OPTIONS
  "-O3;-march=native;-ffp-contract=fast;$<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>")

find_package(charls QUIET)
find_library(LERC_LIBRARY Lerc)
if(charls_FOUND AND LERC_LIBRARY)
  stipple_bench(near_lossless speed/near_lossless.cc LINK stipple_encoder stipple_io charls ${LERC_LIBRARY})
else()
  message(STATUS "Skipping the near_lossless benchmark: it needs libcharls-dev and liblerc-dev")
endif()
